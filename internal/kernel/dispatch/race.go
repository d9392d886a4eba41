//go:build race

package dispatch

import (
	"reflect"
	"runtime"

	"github.com/fastpald/fastpald/internal/kernel"
)

// watch makes the kernels report their reads and writes to the race detector,
// which cannot see into assembly or C.
func watch(set *kernel.Set) {
	if set.Name != pure.name {
		wrapAll(reflect.ValueOf(set).Elem())
	}
}

func wrapAll(table reflect.Value) {
	for _, field := range table.Fields() {
		switch {
		case field.Kind() == reflect.Struct:
			wrapAll(field)
		case field.Kind() == reflect.Array:
			for i := range field.Len() {
				wrapAll(field.Index(i))
			}
		case field.Kind() == reflect.Func && !field.IsNil():
			inner := reflect.ValueOf(field.Interface())
			field.Set(reflect.MakeFunc(field.Type(), func(args []reflect.Value) []reflect.Value {
				report(reflect.Indirect(args[0]))
				return inner.Call(args)
			}))
		}
	}
}

func report(arg reflect.Value) {
	for info, field := range arg.Fields() {
		switch {
		case field.Kind() == reflect.Struct:
			report(field)
		case field.Kind() != reflect.Slice || field.Len() == 0:
		case info.Tag.Get("kernel") == "out":
			runtime.RaceWriteRange(field.UnsafePointer(), field.Len()*int(field.Type().Elem().Size()))
		default:
			runtime.RaceReadRange(field.UnsafePointer(), field.Len()*int(field.Type().Elem().Size()))
		}
	}
}

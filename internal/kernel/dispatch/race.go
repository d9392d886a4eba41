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

func wrapAll(v reflect.Value) {
	switch {
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			wrapAll(field)
		}
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			wrapAll(v.Index(i))
		}
	case v.Kind() == reflect.Func && !v.IsNil():
		inner := reflect.ValueOf(v.Interface())
		v.Set(reflect.MakeFunc(v.Type(), func(args []reflect.Value) []reflect.Value {
			report(reflect.Indirect(args[0]))
			return inner.Call(args)
		}))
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

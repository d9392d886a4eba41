package output

import "encoding/binary"

// fields is a structure in Thrift's compact protocol. Each value, at the index that is its field's id,
// is nil, an int32, an int64, a string, fields, or a list of one of those.
type fields []any

type list []any

func (s fields) appendTo(buf []byte) []byte {
	last := 0
	for id, value := range s {
		if value != nil {
			buf, last = appendThrift(append(buf, byte(id-last)<<4|thriftType(value)), value), id
		}
	}
	return append(buf, 0)
}

func thriftType(value any) byte {
	switch value.(type) {
	case int32:
		return 5
	case int64:
		return 6
	case string:
		return 8
	case list:
		return 9
	}
	return 12
}

func appendThrift(buf []byte, value any) []byte {
	switch v := value.(type) {
	case int32:
		return binary.AppendVarint(buf, int64(v))
	case int64:
		return binary.AppendVarint(buf, v)
	case string:
		return append(binary.AppendUvarint(buf, uint64(len(v))), v...)
	case list:
		const long = 15
		var first any // an empty list is of structures
		if len(v) > 0 {
			first = v[0]
		}
		if buf = append(buf, byte(min(len(v), long))<<4|thriftType(first)); len(v) >= long {
			buf = binary.AppendUvarint(buf, uint64(len(v)))
		}
		for _, item := range v {
			buf = appendThrift(buf, item)
		}
		return buf
	}
	return value.(fields).appendTo(buf)
}

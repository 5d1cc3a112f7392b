package dataset

import (
	"bytes"

	"golang.org/x/text/encoding/unicode"
)

// FromUTF16 returns text as UTF-8 if it is UTF-16, and otherwise as it is, less any byte-order mark.
// Without a mark, UTF-16 is known by starting with two ASCII characters.
func FromUTF16(text []byte) []byte {
	if len(text) < 4 {
		return text
	}
	var order unicode.Endianness
	switch {
	case text[0] == 0xff && text[1] == 0xfe, text[1] == 0 && text[3] == 0:
		order = unicode.LittleEndian
	case text[0] == 0xfe && text[1] == 0xff, text[0] == 0 && text[2] == 0:
		order = unicode.BigEndian
	default:
		return bytes.TrimPrefix(text, []byte("\ufeff"))
	}
	decoded, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(text) // It replaces what it does not know.
	return decoded
}

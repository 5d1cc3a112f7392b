package engine

import (
	"bytes"
	"go/token"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/alfven-go/alfven/engine/internal/check"
)

// MaxSize is the most bytes of UTF-8 that one input may have.
const MaxSize = check.MaxSize

// Decode returns the text of a script file as UTF-8. It takes UTF-8, UTF-16 and
// UTF-32, with or without a byte-order mark. It guesses at no code page: bytes
// that are not UTF-8 are left for [Session.Eval] to refuse at their position.
func Decode(name string, data []byte) (string, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// A script starts with an ASCII character, so where its zero bytes are tells the encoding.
	zeros := func(at ...int) bool {
		for _, i := range at {
			if i >= len(data) || data[i] != 0 {
				return false
			}
		}
		return true
	}
	var wide encoding.Encoding
	width := 2
	switch {
	case starts("\xff\xfe\x00\x00"), zeros(1, 2, 3):
		wide, width = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case zeros(0, 1):
		wide, width = utf32.UTF32(utf32.BigEndian, utf32.UseBOM), 4
	case starts("\xff\xfe"), zeros(1):
		wide = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros(0):
		wide = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return string(bytes.TrimPrefix(data, []byte("\ufeff"))), nil
	}
	text, err := wide.NewDecoder().Bytes(data)
	if err != nil || len(data)%width != 0 || bytes.ContainsRune(text, '\ufffd') {
		return "", &Error{Pos: token.Position{Filename: name}, Message: "this is not text, or is damaged UTF-16 or UTF-32; save the script as UTF-8"}
	}
	return string(text), nil
}

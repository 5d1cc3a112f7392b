package vtk

import (
	"bytes"
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

// legacyTypes are the binary forms of a legacy file, which are big-endian. VTK writes its identifiers as int.
var legacyTypes = map[string]string{
	"float": "Float32", "double": "Float64",
	"char": "Int8", "signed_char": "Int8", "short": "Int16", "int": "Int32", "long": "Int64",
	"unsigned_char": "UInt8", "unsigned_short": "UInt16", "unsigned_int": "UInt32", "unsigned_long": "UInt64",
	"vtkidtype": "Int32", "vtktypeint32": "Int32", "vtktypeint64": "Int64", "vtktypeuint64": "UInt64",
}

// A scanner takes the words and arrays of a legacy file. After an error it takes nothing more.
type scanner struct {
	rest   []byte
	binary bool
	err    error
}

func (s *scanner) fail(err error) {
	if s.err == nil && err != nil {
		s.err, s.rest = err, nil
	}
}

func (s *scanner) take(n int) []byte {
	if n > len(s.rest) {
		s.fail(array.ErrShort)
		return nil
	}
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	return taken
}

// line takes the rest of the line.
func (s *scanner) line() string {
	if len(s.rest) == 0 {
		s.fail(array.ErrShort)
	}
	line, rest, _ := bytes.Cut(s.rest, []byte("\n"))
	s.rest = rest
	return strings.TrimSpace(string(line))
}

// peek returns the next word, and where it ends. It is empty at the end of the file.
func (s *scanner) peek() (word []byte, end int) {
	start := 0
	for start < len(s.rest) && s.rest[start] <= ' ' {
		start++
	}
	for end = start; end < len(s.rest) && s.rest[end] > ' '; {
		end++
	}
	return s.rest[start:end], end
}

func (s *scanner) word() string {
	word, end := s.peek()
	if len(word) == 0 {
		s.fail(array.ErrShort)
		return ""
	}
	s.rest = s.rest[end:]
	return string(word)
}

// accept takes the next word if it is the given one, in either case.
func (s *scanner) accept(keyword string) bool {
	word, end := s.peek()
	found := bytes.EqualFold(word, []byte(keyword))
	if found {
		s.rest = s.rest[end:]
	}
	return found
}

// name takes a word in which %20 stands for a space.
func (s *scanner) name() string {
	word := s.word()
	decoded, _ := url.PathUnescape(word)
	return cmp.Or(decoded, word)
}

func (s *scanner) count() int { return s.parseCount(s.word()) }

func (s *scanner) parseCount(word string) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n > array.MaxValues {
		s.fail(fmt.Errorf("%.30q is no count within the limit of %d", word, array.MaxValues))
		return 0
	}
	return n
}

// words takes n words as one text.
func (s *scanner) words(n int) []byte {
	text := s.rest
	for i := 0; i < n && s.err == nil; i++ {
		word, end := s.peek()
		if len(word) == 0 {
			s.fail(array.ErrShort)
		} else {
			s.rest = s.rest[end:]
		}
	}
	return text[:len(text)-len(s.rest)]
}

// numbers takes n numbers that are text in any file.
func (s *scanner) numbers(what string, n int) []float64 {
	values, err := numbers(what, string(s.words(n)), n)
	if s.fail(err); s.err != nil {
		return make([]float64, n)
	}
	return values
}

// column takes an array and its metadata. It starts after the last word of the array's heading.
func (s *scanner) column(name, typeName string, tuples, components int) column {
	c := column{name: name, tuples: tuples, components: max(components, 1)}
	n, err := array.Count(tuples, c.components)
	s.fail(err)
	typeName = strings.ToLower(typeName)
	t, isNumber := types[legacyTypes[typeName]]
	t.BigEndian = true
	switch {
	case typeName == "string" || typeName == "utf8_string":
		s.skipStrings(n)
	case !s.binary:
		text := s.words(n)
		c.decode = func(n int) ([]float64, error) { return numbers("it", string(text), n) }
	case typeName == "bit":
		s.line()
		s.take((n + 7) / 8)
	case isNumber:
		s.line()
		raw := s.take(n * t.Size)
		c.decode = func(n int) ([]float64, error) { return array.Read(bytes.NewReader(raw), t, n) }
	default:
		s.fail(fmt.Errorf("array %.40q: the type %.30q cannot be read", name, typeName))
	}
	if s.accept("METADATA") {
		s.skipMetadata(c.components)
	}
	return c
}

// skipStrings passes n strings. As text each is a line. In binary each follows its length,
// whose two highest bits tell whether that has 8, 4, 2 or 1 bytes.
func (s *scanner) skipStrings(n int) {
	s.line()
	for i := 0; i < n && s.err == nil; i++ {
		if !s.binary || len(s.rest) == 0 {
			s.line()
			continue
		}
		length := 0
		for k, b := range s.take(8 >> (s.rest[0] >> 6)) {
			if k == 0 {
				b &= 0x3f
			}
			length = length<<8 | int(b)
		}
		s.take(length)
	}
}

// skipMetadata passes the lines up to an empty one. The name of a component may be empty too.
func (s *scanner) skipMetadata(components int) {
	s.line()
	for len(s.rest) > 0 {
		switch s.line() {
		case "":
			return
		case "COMPONENT_NAMES":
			for i := 0; i < components && s.err == nil; i++ {
				s.line()
			}
		}
	}
}

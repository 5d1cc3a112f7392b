package tecplot

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A scanner cuts a file into tokens: words, quoted strings, lists in brackets, and the equals sign.
// Commas and white space part them, and # starts a comment.
type scanner struct {
	text []byte
	at   int
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' }

func (s *scanner) skipSeparators() {
	for inComment := false; s.at < len(s.text); s.at++ {
		switch c := s.text[s.at]; {
		case c == '#':
			inComment = true
		case c == '\n' || c == '\r':
			inComment = false
		case !inComment && !isSeparator(c):
			return
		}
	}
}

// next takes a token, with its quotes or brackets. It is empty at the end of the file.
func (s *scanner) next() []byte {
	s.skipSeparators()
	start := s.at
	if start == len(s.text) {
		return nil
	}
	s.at++
	switch first := s.text[start]; first {
	case '=':
	case '"', '\'', '(', '[':
		s.skipPast(map[byte]byte{'"': '"', '\'': '\'', '(': ')', '[': ']'}[first])
	default:
		for s.at < len(s.text) && !isSeparator(s.text[s.at]) && s.text[s.at] != '=' && s.text[s.at] != '"' {
			s.at++
		}
	}
	return s.text[start:s.at]
}

// skipPast moves beyond a closing mark. A backslash escapes a quote, unless no other follows on its line,
// as after the name of a folder. No string goes on to the next line.
func (s *scanner) skipPast(closing byte) {
	isQuote := closing == '"' || closing == '\''
	escaped := 0
	for ; s.at < len(s.text); s.at++ {
		switch c := s.text[s.at]; {
		case isQuote && (c == '\n' || c == '\r'):
			if escaped > 0 {
				s.at = escaped
			}
			return
		case c == closing && isQuote && s.text[s.at-1] == '\\':
			escaped = s.at + 1
		case c == closing:
			s.at++
			return
		}
	}
}

// peek returns the next token and leaves it.
func (s scanner) peek() []byte { return s.next() }

// atSetting reports whether a name and an equals sign come next.
func (s scanner) atSetting() bool {
	s.next()
	s.skipSeparators()
	return s.at < len(s.text) && s.text[s.at] == '='
}

// setting takes NAME = value.
func (s *scanner) setting() (name, value string) {
	name = strings.ToUpper(string(s.next()))
	s.next()
	return name, unquote(s.next())
}

// atLineEnd reports whether the next token is on another line.
func (s scanner) atLineEnd() bool {
	start := s.at
	s.skipSeparators()
	return s.at == len(s.text) || bytes.ContainsAny(s.text[start:s.at], "\r\n")
}

// line returns the number of the line that holds an offset.
func (s scanner) line(offset int) int {
	return 1 + max(bytes.Count(s.text[:offset], []byte("\n")), bytes.Count(s.text[:offset], []byte("\r")))
}

func unquote(token []byte) string {
	if !utf8.Valid(token) {
		token, _ = charmap.Windows1252.NewDecoder().Bytes(token) // It replaces what it does not know.
	}
	text := string(token)
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		text = strings.ReplaceAll(strings.TrimSuffix(text[1:], text[:1]), `\"`, `"`)
	}
	return strings.TrimSpace(text)
}

// fortranNumber matches 1.5D-03, and 1.5-103, which has no room for the letter.
var fortranNumber = regexp.MustCompile(`^([-+]?[\d.]+)(?:[dD]([-+]?\d+)|([-+]\d{3}))$`)

func parseNumber(word string) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if err == nil {
		return v, nil
	}
	plain := strings.Replace(fortranNumber.ReplaceAllString(word, "${1}e$2$3"), "-nan", "nan", 1)
	if v, err = strconv.ParseFloat(plain, 64); err != nil {
		return 0, fmt.Errorf("%.30q is no number", word)
	}
	return v, nil
}

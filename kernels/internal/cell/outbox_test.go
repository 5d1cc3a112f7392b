package cell

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"
)

func newOutbox() (*outbox, *[]Output) {
	var got []Output
	o := &outbox{partial: map[string][]byte{}, shown: map[string]bool{}}
	o.open(func(out Output) { got = append(got, out) })
	return o, &got
}

func TestAFloodIsBoundedAndItsEndKept(t *testing.T) {
	o, got := newOutbox()
	line := bytes.Repeat([]byte("x"), 1000)
	for range 3 * textLimit / len(line) {
		_, _ = stream{o, "stdout"}.Write(line)
	}
	fmt.Fprint(stream{o, "stdout"}, "the answer")
	o.finish()
	var all strings.Builder
	for _, out := range *got {
		all.WriteString(out.Text)
	}
	if text := all.String(); len(text) > textLimit+3*tailLimit || !strings.HasSuffix(text, "the answer") || !strings.Contains(text, "bytes left out") {
		t.Errorf("got %d bytes, ending %q", len(text), text[len(text)-20:])
	}
}

func TestCharactersAreNotSplit(t *testing.T) {
	o, got := newOutbox()
	for _, b := range []byte("é𝐚") {
		_, _ = stream{o, "stdout"}.Write([]byte{b})
		o.flush()
	}
	if len(*got) != 2 || (*got)[0].Text != "é" || (*got)[1].Text != "𝐚" {
		t.Errorf("got %+v", *got)
	}
}

func TestOneBarFollowsTheOuterTaskAndIsEmptied(t *testing.T) {
	o, got := newOutbox()
	b := newBar(o)
	outer, inner := b.begin("<outer>"), b.begin("inner")
	outer.Progress(0.25)
	o.flush()
	b.due = time.Time{}
	inner.Progress(0.5)
	o.flush()
	inner.End()
	outer.End()
	o.finish()
	first, last := (*got)[0], (*got)[len(*got)-1]
	if first.Kind != Display || !strings.Contains(first.Data["text/html"], "&lt;outer&gt;: 25%") {
		t.Errorf("first %+v", first)
	}
	if last.Kind != Update || last.ID != first.ID || len(last.Data) != 1 || last.Data["text/plain"] != "" {
		t.Errorf("last %+v", last)
	}
}

package screen

import (
	"image"
	"strings"
	"testing"
)

// The answers of xterm as a VT340 and as itself, and that of a terminal which takes kitty's pictures.
const (
	vt340   = "\x1bP>|XTerm(379)\x1b\\\x1b[?63;1;2;4;6;9;15;16;22;28c"
	vt420   = "\x1bP>|XTerm(379)\x1b\\\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c"
	kittyOK = "\x1b_Gi=31;OK\x1b\\"
)

func environment(settings string) func(string) string {
	values := map[string]string{"TERM": "xterm"}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		values[name] = value
	}
	return func(name string) string { return values[name] }
}

func TestDetect(t *testing.T) {
	for name, c := range map[string]struct {
		settings string
		answers  []string
		want     Protocol
	}{
		"sixel":          {"", []string{vt340, "\x1b[?1;0;256S\x1b[?63;4c"}, Sixel},
		"colours untold": {"", []string{vt340, "\x1b[?1;3;0S\x1b[?63;4c"}, Sixel},
		"few colours":    {"", []string{vt340, "\x1b[?1;0;16S\x1b[?63;4c"}, File},
		"text alone":     {"", []string{vt420}, File},
		"a VT132":        {"", []string{"\x1b[?4;6c"}, File},
		"mute":           {"", []string{""}, File},
		"kitty":          {"", []string{kittyOK + "\x1b[?62;c"}, Kitty},
		"kitty refuses":  {"", []string{"\x1b_Gi=31;ENOTSUP:no\x1b\\\x1b[?62;c"}, File},
		"iTerm2":         {"", []string{kittyOK + "\x1bP>|iTerm2 3.5.0\x1b\\\x1b[?62;4c"}, ITerm2},
		"tmux":           {"TMUX=/tmp/a", nil, File},
		"screen":         {"TERM=screen.xterm", nil, File},
		"dumb":           {"TERM=dumb", nil, File},
		"off":            {"ALFVEN_PICTURES=file", nil, File},
		"chosen":         {"ALFVEN_PICTURES=iTerm2 TMUX=/tmp/a", []string{"\x1b[?1;2c"}, ITerm2},
	} {
		asked := 0
		a, typed, err := detect(environment(c.settings), func(string) string {
			asked++
			return "a" + c.answers[asked-1] + "c\r"
		})
		if a.Protocol != c.want || asked != len(c.answers) || typed != strings.Repeat("ac\r", asked) || err != nil {
			t.Errorf("%s: got %s after %d questions, with %q typed and the error %v", name, a.Protocol, asked, typed, err)
		}
	}
}

func TestBadSettingIsReportedAndIgnored(t *testing.T) {
	a, _, err := detect(environment("ALFVEN_PICTURES=yes"), func(string) string { return "\x1b[6;20;9t" + kittyOK })
	if a != (Abilities{Kitty, image.Pt(9, 20)}) || err == nil || !strings.Contains(err.Error(), `"yes"`) {
		t.Errorf("got %v, %v", a, err)
	}
}

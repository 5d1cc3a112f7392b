package screen

import (
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/sixel"
)

// A Protocol is a way to show pictures.
type Protocol string

// The protocols, by their names in ALFVEN_PICTURES.
const (
	File   Protocol = "file" // no pictures in the terminal
	Sixel  Protocol = "sixel"
	Kitty  Protocol = "kitty"
	ITerm2 Protocol = "iterm2"
)

// Abilities are what a terminal has told of itself.
type Abilities struct {
	Protocol Protocol
	cell     image.Point // in pixels; zero if it is not known
}

// The questions and their answers are those of "XTerm Control Sequences", and of kitty's graphics protocol.
// Every terminal tells its attributes, so that question comes last and its answer ends the wait.
var (
	askKitty   = ansi.KittyGraphics([]byte("AAAA"), "a=q", "i=31", "s=1", "v=1", "f=24") // Could it show one black pixel?
	askCell    = "\x1b[16t"
	askColours = fmt.Sprintf("\x1b[?1;3;%dS", sixel.MaxColors) // As a VT340, xterm has only 16 unless asked for more.

	kittyAnswer      = regexp.MustCompile(`\x1b_Gi=31;([^\x1b]*)\x1b\\`)
	nameAnswer       = regexp.MustCompile(`\x1bP>\|([^\x1b]*)\x1b\\`)
	cellAnswer       = regexp.MustCompile(`\x1b\[6;(\d+);(\d+)t`)
	coloursAnswer    = regexp.MustCompile(`\x1b\[\?1;(\d+);?(\d*)S`)
	attributesAnswer = regexp.MustCompile(`\x1b\[\?([\d;]*)c`)

	speaksITerm2 = regexp.MustCompile(`^(iTerm2|WezTerm|mintty)`) // That protocol has no question of its own.
)

// Detect finds out how the process's terminal shows pictures. It also returns what the user typed meanwhile.
// An error tells of a bad setting, which has been ignored.
func Detect(getenv func(string) string) (a Abilities, typed string, err error) {
	return detect(getenv, ask)
}

func detect(getenv func(string) string, ask func(questions string) string) (a Abilities, typed string, err error) {
	chosen := Protocol(strings.ToLower(getenv("ALFVEN_PICTURES")))
	if !slices.Contains([]Protocol{"", File, Sixel, Kitty, ITerm2}, chosen) {
		chosen, err = "", fmt.Errorf("ALFVEN_PICTURES is %q, but must be sixel, kitty, iterm2 or file", chosen)
	}
	if chosen == File || chosen == "" && !mayBeAsked(getenv) {
		return Abilities{Protocol: File}, "", err
	}
	questions := askCell
	if chosen == "" {
		questions += askKitty + ansi.RequestNameVersion
	}
	heard := input(ask(questions))
	cell, kitty, name := heard.take(cellAnswer), heard.take(kittyAnswer), heard.take(nameAnswer)
	attributes := strings.Split(heard.take(attributesAnswer)[0], ";")
	a.cell = image.Pt(number(cell[1]), number(cell[0]))
	switch {
	case chosen != "":
		a.Protocol = chosen
	case speaksITerm2.MatchString(name[0]):
		a.Protocol = ITerm2
	case kitty[0] == "OK":
		a.Protocol = Kitty
	case slices.Contains(attributes[1:], "4"):
		a.Protocol = Sixel
	default:
		a.Protocol = File
	}
	if a.Protocol == Sixel {
		heard += input(ask(askColours))
		heard.take(attributesAnswer)
		colours := heard.take(coloursAnswer)
		if colours[0] == "0" && number(colours[1]) < sixel.MaxColors && chosen == "" {
			a.Protocol = File // A heat map would have false colours.
		}
	}
	return a, string(heard), err
}

// mayBeAsked is false in tmux and screen, whose answers say nothing of the real terminal, and where there are no escape codes.
func mayBeAsked(getenv func(string) string) bool {
	kind := getenv("TERM")
	nested := getenv("TMUX") != "" || getenv("STY") != "" || strings.HasPrefix(kind, "tmux") || strings.HasPrefix(kind, "screen")
	return !nested && kind != "" && kind != "dumb"
}

// An input is a terminal's answers, mixed with its user's keys.
type input string

// take removes an answer and returns its parts, which are empty if it is missing.
func (in *input) take(answer *regexp.Regexp) []string {
	parts := answer.FindStringSubmatch(string(*in))
	if parts == nil {
		return make([]string, answer.NumSubexp())
	}
	*in = input(answer.ReplaceAllString(string(*in), ""))
	return parts[1:]
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // A missing number is 0.
	return n
}

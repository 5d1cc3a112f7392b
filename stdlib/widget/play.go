package widget

import (
	"fmt"
	"reflect"

	"github.com/alfven-go/alfven/internal/panel"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/step"
)

// Frames are states of a run, kept in memory for [Play]. The zero value is ready to use.
type Frames []step.State

// Every returns an observer that adds a frame at the start of a run, after each interval, and at the end.
// A run replaces the frames from its start on, so running again starts afresh.
func (f *Frames) Every(interval float64) step.Observer {
	if !(interval > 0) {
		panic(host.Misusef("frames need a positive interval, not %g", interval))
	}
	return step.Observer{Every: interval, Do: func(s step.State) error {
		kept := len(*f)
		for kept > 0 && (*f)[kept-1].Time >= s.Time {
			kept--
		}
		*f = append((*f)[:kept], step.State{B: s.B, Time: s.Time, Steps: s.Steps})
		return nil
	}}
}

// Play is [Sliders] with a player for the frames as its first control, which
// starts at the last frame. The first parameter of draw is a [step.State].
// It plays ten frames a second, and skips those that it has no time to draw.
func Play(frames Frames, draw any, controls ...Control) error {
	if len(frames) == 0 {
		panic(host.Misusef("there are no frames to play: put frames.Every(interval) among the run's Observers"))
	}
	player := Control{control: panel.Control{Kind: panel.Player, Label: "t", Start: float64(len(frames) - 1)}}
	for _, frame := range frames {
		player.add(fmt.Sprintf("%.6g", frame.Time), reflect.ValueOf(frame))
	}
	return Sliders(draw, append([]Control{player}, controls...)...)
}

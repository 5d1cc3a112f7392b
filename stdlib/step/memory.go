package step

import (
	"fmt"
	"slices"
)

// A Memory is what an observer has gathered, in a form that a checkpoint can hold.
type Memory interface {
	// Encode returns what was gathered up to and including time t.
	Encode(t float64) []byte
	// Decode replaces all that was gathered by what Encode has returned.
	Decode(data []byte) error
}

// Memories returns those of the run's observers.
func (r *Run) Memories() []Memory {
	if r.memories == nil {
		return nil
	}
	return slices.Clone(*r.memories)
}

// memories returns those of the observers that have one, in their order.
func (o *Options) memories() (all []Memory) {
	for _, w := range o.Observers {
		if w.Memory != nil {
			all = append(all, w.Memory)
		}
	}
	return all
}

// encodeMemories returns what the observers have gathered up to time t. They may have been shown later states,
// within a step that was then interrupted, and a resumed run will show those again.
func (o *Options) encodeMemories(t float64) (encoded [][]byte) {
	for _, m := range o.memories() {
		encoded = append(encoded, m.Encode(t+o.slack()))
	}
	return encoded
}

// restoreMemories gives the observers what a checkpoint holds of them.
func (r *runner) restoreMemories(saved [][]byte) error {
	memories := r.options.memories()
	if len(saved) > len(memories) {
		return fmt.Errorf("it holds the records of %d observers, which this run would lose, having %d such", len(saved), len(memories))
	}
	for i, data := range saved {
		if err := memories[i].Decode(data); err != nil {
			return err
		}
	}
	if len(saved) < len(memories) {
		r.task.Warnf("the checkpoint %s was saved without one of this run's recorders, whose record starts after t = %.6g",
			r.options.Checkpoint, r.stepper.now().time)
	}
	return nil
}

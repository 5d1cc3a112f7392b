package hdf5

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/libhdf5"
)

// Dedalus (core/evaluator.py) saves each task as tasks/NAME, indexed by time, then in version 3 by the components of a
// tensor, then by each axis. An axis has a label and a scale. One that a task does not depend on is labelled "constant".

const dedalusTime = "scales/sim_time"

func isTask(o libhdf5.Object) bool {
	return strings.HasPrefix(o.Path, "tasks/") && (has(o, "grid_space") || has(o, "global_shape"))
}

// A task is one saved field.
type task struct {
	libhdf5.Object
	firstAxis int // its place among the indices
}

func (f file) describeDedalus(d *dataset.Dataset) error {
	d.Format = "Dedalus (HDF5)"
	tasks, err := f.tasks()
	if err != nil {
		return err
	}
	// The paths of scales end in hashes, so each is called by its label. A second grid along x is "x 2".
	names, grids := map[string]string{}, map[string]int{}
	addAxis := func(path, label string) {
		if _, listed := names[path]; listed {
			return
		}
		names[path] = label
		grids[label]++
		if grids[label] > 1 {
			names[path] = fmt.Sprint(label, " ", grids[label])
		}
		axis := f.variable(f.byPath[path])
		axis.Name, axis.Group, axis.Alias, axis.Dimensions = names[path], false, label, []string{names[path]}
		d.Variables = append(d.Variables, axis)
	}
	addAxis(dedalusTime, "t")

	directions := axisNames(tasks)
	for _, t := range tasks {
		v := f.variable(t.Object)
		if !t.onGrid() { // It is listed like the others, so that no other is taken for it in silence.
			v = refused(v, errCoefficients)
		}
		v.Shape, v.Dimensions = []int{t.Shape[0]}, []string{"t"}
		for k := t.firstAxis; k < len(t.Shape); k++ {
			dimension, path := directions[k-t.firstAxis], scale(t.Object, k)
			switch {
			case label(t.Object, k) == "constant":
				continue
			case !t.onGrid():
			case len(f.byPath[path].Shape) != 1:
				return fmt.Errorf("the task %.100q has no coordinates along its index %d", t.Path, k)
			default:
				addAxis(path, label(t.Object, k))
				dimension = names[path]
			}
			v.Shape, v.Dimensions = append(v.Shape, t.Shape[k]), append(v.Dimensions, dimension)
		}
		d.Variables = append(d.Variables, t.components(v, directions)...)
	}
	return nil
}

var errCoefficients = errors.New(`spectral coefficients, not values on a grid: save the task with layout="g"`)

func (t task) axes() int { return len(t.Shape) - t.firstAxis }

func (t task) onGrid() bool { return !slices.Contains(t.Attributes["grid_space"].Numbers, 0) }

func (f file) tasks() (tasks []task, err error) {
	for _, o := range f.arrays {
		if !isTask(o) {
			continue
		}
		axes, whole := len(o.Attributes["grid_space"].Numbers), o.Attributes["global_shape"].Numbers
		same := func(n int, m float64) bool { return float64(n) == m }
		switch {
		case axes > 0 && axes >= len(o.Shape), tasks != nil && axes != tasks[0].axes():
			return nil, fmt.Errorf("the task %.100q has %d axes, which fits neither its shape nor the other tasks", o.Path, axes)
		case axes == 0 || whole != nil && !slices.EqualFunc(o.Shape[1:], whole, same):
			return nil, errors.New("it holds one process's part of Dedalus's output: read the merged file, in the folder above")
		}
		tasks = append(tasks, task{o, len(o.Shape) - axes})
	}
	switch {
	case !slices.ContainsFunc(tasks, task.onGrid):
		return nil, fmt.Errorf("it holds only %w", errCoefficients)
	case len(f.byPath[dedalusTime].Shape) != 1:
		return nil, fmt.Errorf("it has Dedalus's tasks, but no list %s", dedalusTime)
	}
	return tasks, nil
}

// axisNames returns the name of each axis, or "" if no task depends on it.
func axisNames(tasks []task) []string {
	names := make([]string, tasks[0].axes())
	for _, t := range tasks {
		for k := range names {
			if name := label(t.Object, t.firstAxis+k); name != "constant" && t.onGrid() {
				names[k] = name
			}
		}
	}
	// In a file of slices, two of x, y and z tell the third.
	missing := slices.DeleteFunc([]string{"x", "y", "z"}, func(name string) bool { return slices.Contains(names, name) })
	if k := slices.Index(names, ""); k >= 0 && len(names) == 3 && len(missing) == 1 {
		names[k] = missing[0]
	}
	return names
}

// components returns the variables of a task, given v with the shape of one component. A vector's components are in
// the order of the axes, such as x, z or φ, θ, r. Unless that is x, y, z, each becomes a variable, as u_phi.
func (t task) components(v dataset.Variable, directions []string) (parts []dataset.Variable) {
	n := len(directions)
	switch {
	case t.firstAxis == 1 || v.Read == nil:
		return []dataset.Variable{v}
	case t.firstAxis > 2:
		v.Aside = true
		return []dataset.Variable{refused(v, errors.New("a tensor"))}
	case t.Shape[1] != n || slices.Contains(directions, ""):
		v = refused(v, errors.New("a vector whose directions the file does not tell"))
		fallthrough
	case n <= 3 && slices.Equal(directions, []string{"x", "y", "z"}[:n]):
		v.Shape = slices.Insert(v.Shape, 1, t.Shape[1])
		v.Dimensions = slices.Insert(v.Dimensions, 1, dataset.Component)
		return []dataset.Variable{v}
	}
	for c, direction := range directions {
		part := v
		part.Name += "_" + direction
		part.Read = func() ([]float64, error) {
			all, err := v.Read()
			if len(all) == 0 {
				return nil, err
			}
			values := make([]float64, 0, len(all)/n)
			for snapshot := range slices.Chunk(all, len(all)/t.Shape[0]) {
				points := len(snapshot) / n
				values = append(values, snapshot[c*points:][:points]...)
			}
			return values, nil
		}
		parts = append(parts, part)
	}
	return parts
}

// refused returns v with an error for its values, which tells what it holds.
func refused(v dataset.Variable, holds error) dataset.Variable {
	v.Read = func() ([]float64, error) { return nil, fmt.Errorf("%.100q holds %w", v.Name, holds) }
	return v
}

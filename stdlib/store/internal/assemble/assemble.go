// Package assemble makes values on a grid of what a file holds, by the same steps for every format:
// choose the variables, place them, turn a plane into a 2-D grid, and deal with gaps.
package assemble

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// axisNames are those of the three directions, and the letters of an order of indices.
const axisNames = "xyz"

// Settings are the options of package store that bear on one file.
type Settings struct {
	roles.Choice
	Indices        string
	Grid           *grid.Grid
	Interval       float64
	Fill, Resample bool
}

// Contents are what has been found in a file.
type Contents struct {
	interp.Data
	// Roles number the variables of the dataset.
	Roles roles.Roles
	// Components counts those in the file, of which the frames may lack some that are zero.
	Components int
	// Filled counts the points, at all times, whose values are made up from their neighbours.
	Filled int
	Doubts []string

	// directions tells which of the file's x, y and z each axis is, and fileDims how many coordinates it gave.
	directions []int
	fileDims   int
	// keepsAxes tells that an axis with one point stands for symmetry, and is not to be dropped.
	keepsAxes bool
}

// A part is a variable that has been read.
type part struct {
	name       string
	dimensions []string // nil if the format does not tell them
	array.Array
}

// A job is the work on one file.
type job struct {
	Settings
	file  *dataset.Dataset
	own   *notes // nil for a file of another program
	roles roles.Roles

	time, indices, coordinates, values, masks []part
	// isTable tells that those are all columns of one length.
	isTable bool
}

// From returns the data in a file. With an error, it still gives the Roles that were found.
func From(file *dataset.Dataset, s Settings) (c Contents, err error) {
	j := &job{Settings: s, file: file, isTable: file.Roles != nil}
	j.own, err = readNotes(file)
	if err != nil {
		return c, err
	}
	if j.own != nil && j.own.shaped {
		c, err = j.readShaped()
	} else {
		c, err = j.assemble()
	}
	c.Roles = j.roles
	c.Doubts = append(c.Doubts, file.Doubts...)
	return c, err
}

func (j *job) assemble() (c Contents, err error) {
	if lone, ok := j.loneArray(); ok {
		c, err = j.readLone(lone)
	} else {
		c, err = j.readChosen()
	}
	if err != nil {
		return c, err
	}
	if j.roles.Doubt != "" {
		c.Doubts = append(c.Doubts, j.roles.Doubt)
	}
	if err := j.closeGaps(&c); err != nil {
		return c, err
	}
	c.placeAxes(j.roles.Slots)
	c.Components = len(c.Frames[0])
	if j.own != nil {
		return c, j.own.restore(&c, j.Components == nil)
	}
	return c, j.flatten(&c)
}

func (j *job) readChosen() (c Contents, err error) {
	if j.roles, err = j.choose(); err != nil {
		return c, err
	}
	read := func(chosen []int) (parts []part) {
		for _, i := range chosen {
			var p part
			if err == nil {
				p, err = readPart(j.file.Variables[i])
			}
			parts = append(parts, p)
		}
		return parts
	}
	// The values come first, since they show that the grid is more than a header's claim.
	j.values, j.masks = read(j.roles.Components), read(j.roles.Masks)
	j.time, j.indices, j.coordinates = read(j.roles.Time), read(j.roles.Indices), read(j.roles.Coordinates)
	if err != nil {
		return c, err
	}
	return j.place()
}

func readPart(v dataset.Variable) (part, error) {
	a, err := v.Array()
	if err == nil && len(a.Data) == 0 {
		err = fmt.Errorf("array %q is empty", v.Name)
	}
	return part{v.Name, v.Dimensions, a}, err
}

// place puts the parts on their grid. The masks go along as further components.
func (j *job) place() (Contents, error) {
	if err := j.checkFinite(); err != nil {
		return Contents{}, err
	}
	switch {
	case j.isTable:
		return j.placeRows(j.tableRows())
	case j.coordinates == nil && j.Grid == nil:
		return Contents{}, errors.New("it has no coordinates")
	case j.coordinates == nil:
		return j.placeOnGrid()
	case j.values[0].dimensions != nil:
		return j.placeByDimensions()
	}
	return j.placeByShape()
}

package induction

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/sbp"
)

const (
	// Before a run, a flow that changes is examined at crossingTimes on all the faces. For
	// bursts of a ten-thousandth of the run, it is examined at burstTimes on about burstProbes points.
	crossingTimes, burstTimes, burstProbes = 128, 20000, 16
	// leak is the share of the flow's speed that may cross a face and count as none.
	leak = 1e-4
	// On a curvilinear grid so may normalMargin times the error of the normals.
	normalMargin = 4
	// speedProbes is about how many points inside give the flow's speed.
	speedProbes = 500
)

// flowCrosses reports whether the flow crosses a face, at some time between two.
func (e *equation) flowCrosses(from, to float64) bool {
	if e.Velocity == nil || len(e.Grid.Faces()) == 0 {
		return false
	}
	g := e.newGauge()
	if g.crosses(sampleTimes(e.Velocity, from, to, crossingTimes)...) {
		return true
	}
	return !e.Velocity.Signature().Steady && g.thinned().crosses(sampleTimes(e.Velocity, from, to, burstTimes)...)
}

// A gauge measures the flow across the faces.
type gauge struct {
	velocity field.Source
	// at holds this process's points on the faces, and then some inside.
	at      field.Points
	normals [][3]float64 // of those on the faces
	u       [][]float64
	// speed is the greatest that has been seen.
	speed float64
	// tolerance is the share of the speed that counts as none.
	tolerance float64
	grid      *grid.Grid
}

func (e *equation) newGauge() *gauge {
	g := &gauge{velocity: e.Velocity, tolerance: leak, grid: e.Grid}
	var other *sbp.Operators
	if e.Grid.IsCurvilinear() {
		other = e.otherOrder()
	}
	var chosen []int
	points := field.LocalPoints(e.Grid)
	for _, face := range e.Grid.Faces() {
		onFace := facePoints(e.Grid, face)
		normals := normalsAt(e.d, face, onFace)
		chosen = append(chosen, onFace...)
		g.normals = append(g.normals, normals...)
		if other != nil {
			normalError := largestOfAll(e.Grid, distance(normals, normalsAt(other, face, onFace)))
			g.tolerance = max(g.tolerance, normalMargin*normalError)
		}
	}
	for k := range min(speedProbes, points.Len()) {
		chosen = append(chosen, int(goldenFraction(k)*float64(points.Len())))
	}

	g.at = listOf(points, chosen)
	g.u = storageFor(e.Velocity, g.at)
	return g
}

// facePoints returns which of this process's points lie on a face.
func facePoints(g *grid.Grid, face grid.Face) (points []int) {
	firstPlane, endPlane := heldPlanes(g)
	shape := g.Shape()
	if face == grid.LowX && firstPlane > 0 || face == grid.HighX && endPlane < shape[0] {
		return nil
	}
	last := (endPlane-firstPlane)*(g.Len()/shape[0]) - 1
	shape[0] = endPlane - firstPlane
	n, stride := shape[face.Axis()], 1
	for _, later := range shape[face.Axis()+1:] {
		stride *= later
	}
	first := 0
	if face.IsHigh() {
		first = (n - 1) * stride
	}
	for ; first >= 0 && first <= last; first += n * stride {
		for p := range stride {
			points = append(points, first+p)
		}
	}
	return points
}

// normalsAt returns a unit normal of the face at each of the points.
func normalsAt(d *sbp.Operators, face grid.Face, points []int) [][3]float64 {
	normals := make([][3]float64, len(points))
	if !d.Grid().IsCurvilinear() {
		for i := range normals {
			normals[i][face.Axis()] = 1
		}
		return normals
	}
	one := field.Sample(d.Grid(), field.ScalarXY(func(_, _ float64) float64 { return 1 }), 0)
	for k, n := range d.Normal(face) {
		component, err := d.Restriction(face).Times(n).Apply(one, 0)
		if err != nil {
			panic(host.Misusef("%w", err))
		}
		for i, p := range points {
			normals[i][k] = component.Local()[p]
		}
	}
	return normals
}

// distance returns the largest distance between corresponding vectors in the plane.
func distance(a, b [][3]float64) (largest float64) {
	for i := range a {
		largest = max(largest, math.Hypot(a[i][0]-b[i][0], a[i][1]-b[i][1]))
	}
	return largest
}

// thinned returns a gauge with a few of g's points on the faces, and a few inside.
func (g *gauge) thinned() *gauge {
	few := *g
	few.normals = nil
	var chosen []int
	for k := range min(burstProbes, len(g.normals)) {
		p := int(goldenFraction(k+1) * float64(len(g.normals)))
		chosen, few.normals = append(chosen, p), append(few.normals, g.normals[p])
	}
	for p := len(g.normals) + 1; p < min(g.at.Len(), len(g.normals)+burstProbes/2); p++ {
		chosen = append(chosen, p)
	}
	few.at = listOf(g.at, chosen)
	few.u = storageFor(g.velocity, few.at)
	return &few
}

// crosses reports whether the flow crosses a face at one of the times. A time at
// which it cannot be sampled is left for the run to report.
func (g *gauge) crosses(times ...float64) bool {
	across := 0.0
	for _, t := range times {
		if field.Eval(velocityName, g.velocity, g.u, g.at, t) != nil {
			continue
		}
		for p := range g.at.Len() {
			normal := 0.0
			for k := range g.at.Coordinates {
				g.speed = max(g.speed, math.Abs(g.u[k][p]))
				if p < len(g.normals) {
					normal += g.normals[p][k] * g.u[k][p]
				}
			}
			across = max(across, math.Abs(normal))
		}
	}
	return largestOfAll(g.grid, across) > g.tolerance*largestOfAll(g.grid, g.speed)
}

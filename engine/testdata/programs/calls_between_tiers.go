package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/bits"
	"math/cmplx"
	"sort"
	"strconv"
	"strings"
	"time"
)

type mesh struct {
	x, y []float64
	name string
	next *mesh
}

func (m mesh) size(extra int, label string) string {
	return label + strconv.Itoa(len(m.x)+len(m.y)+extra)
}
func (m *mesh) grow(x float64) int { m.x = append(m.x, x); return len(m.x) }

type sized interface{ size(int, string) string }
type wrapper struct {
	n int8
	*mesh
}
type outer struct{ sized }
type scale float32

func (s scale) size(n int, label string) string { return fmt.Sprint(label, s*scale(n)) }

type big struct {
	a    [40]float64
	tags [20]string
}

func shifted(b big, by float64) big { b.a[39] += by; b.tags[19] += "!"; return b }

// glue starts in the interpreter, and is called often enough to leave it.
func glue(i int, f func(int) int) string { return fmt.Sprint(f(i)) }

func guarded(i int) (n int) {
	defer func() {
		if recover() != nil {
			n = -1
		}
	}()
	return []int{1, 2}[i]
}

func main() {
	m := mesh{x: []float64{1}, name: "a", next: &mesh{name: "b", y: []float64{2, 3}, next: &mesh{name: "c"}}}
	for _, s := range []sized{m, &m, wrapper{1, m.next}, &wrapper{2, &m}, outer{scale(1.5)}, outer{outer{m}}, scale(2)} {
		bound := s.size
		fmt.Println(s.size(1, "n="), bound(2, "m="), sized.size(s, 3, ""))
	}
	grow, size := m.grow, m.size
	fmt.Println(grow(1), grow(2), size(0, ""), (*mesh).grow(&m, 3))
	for m.next != nil {
		m = *m.next
		fmt.Println(m.name, m.y)
	}

	var b big
	for i := range 3 {
		b = shifted(b, float64(i))
	}
	fmt.Println(b.a[39], b.tags[19], b == shifted(b, 0))

	total := 0
	for i := range 300 {
		total += len(glue(i, func(n int) int { return n * total })) + guarded(i%3)
	}
	fmt.Println(total)

	// Compiled functions with arguments and results of every class.
	for _, f := range []func(float64) float64{math.Floor, math.Cbrt, func(x float64) float64 { return -x }} {
		fmt.Println(f(-27))
	}
	for i := range 2 {
		fmt.Println(math.Frexp(float64(6 + i)))
		fmt.Println(bits.RotateLeft8(uint8(129+i), 1), bits.Reverse16(uint16(i+1)), math.Float32bits(float32(i)+0.5), math.Float32frombits(1<<30))
		fmt.Println(cmplx.Conj(complex(float64(i), 2)), math.Signbit(float64(-i)), image.Rect(i, 2, 3, 4).Add(image.Pt(1, 1)))
		fmt.Println(color.RGBA{1, 2, uint8(i), 255}.RGBA())
		fmt.Println(strings.Cut("key=value"[i:], "="))
		fmt.Println(time.Date(2000+i, 2, 3, 4, 5, 6, 7, time.UTC).Add(time.Hour).Clock())
		fmt.Println(sort.Search(100, func(n int) bool { return n*n > 50+i*20 }))
	}

	counts, seen, names := map[int]float64{}, map[string]bool{}, map[string]int{}
	for i := range 50 {
		counts[i%7-3] += 0.5
		seen[strconv.Itoa(i%4)] = i%2 == 0
		names[strings.Repeat("k", i%3)]++
	}
	_, present := counts[9]
	fmt.Println(counts, seen, names, present)
}

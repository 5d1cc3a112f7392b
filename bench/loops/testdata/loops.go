// Each loop here has a twin in loops.py. The program runs the one that its
// argument names, and prints the result and then the seconds that it took.
package main

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
)

// scalar integrates 4/(1 + x²) by the midpoint rule.
func scalar() float64 {
	n := 20_000_000
	s, h := 0.0, 1/float64(n)
	for i := 0; i < n; i++ {
		x := (float64(i) + 0.5) * h
		s += 4 / (1 + x*x)
	}
	return s * h
}

// stencil makes Jacobi sweeps over a slice of slices.
func stencil() float64 {
	const m = 128
	a, b := make([][]float64, m), make([][]float64, m)
	for i := range a {
		a[i], b[i] = make([]float64, m), make([]float64, m)
		a[i][0], b[i][0] = 1, 1
	}
	for range 1000 {
		for i := 1; i < m-1; i++ {
			for j := 1; j < m-1; j++ {
				b[i][j] = 0.25 * (a[i-1][j] + a[i+1][j] + a[i][j-1] + a[i][j+1])
			}
		}
		a, b = b, a
	}
	return a[m/2][2]
}

func fibonacci(n int) int {
	if n < 2 {
		return n
	}
	return fibonacci(n-1) + fibonacci(n-2)
}

func fib() float64 {
	s := 0
	for range 1000 {
		s += fibonacci(20)
	}
	return float64(s)
}

// rk4 follows a particle through an oscillating cellular flow, with closures.
func rk4() float64 {
	a, omega := 0.3, 2.0
	velocity := func(x, y, t float64) (float64, float64) {
		s := x + a*math.Sin(omega*t)
		return math.Sin(s) * math.Cos(y), -math.Cos(s) * math.Sin(y)
	}
	step := func(x, y, t, h float64) (float64, float64) {
		u1, v1 := velocity(x, y, t)
		u2, v2 := velocity(x+h/2*u1, y+h/2*v1, t+h/2)
		u3, v3 := velocity(x+h/2*u2, y+h/2*v2, t+h/2)
		u4, v4 := velocity(x+h*u3, y+h*v3, t+h)
		return x + h/6*(u1+2*u2+2*u3+u4), y + h/6*(v1+2*v2+2*v3+v4)
	}
	x, y := 1.0, 0.5
	for i := range 500_000 {
		x, y = step(x, y, float64(i)*1e-4, 1e-4)
	}
	return x + y
}

// at sums the squares of a field, point by point.
func at() float64 {
	g := grid.New(grid.Interval(0, 1, 256), grid.Interval(0, 1, 256))
	b := field.Sample(g, field.XY(func(x, y float64) (float64, float64) { return -y, x }), 0)
	s := 0.0
	for range 60 {
		for c := 0; c < 2; c++ {
			for i := 0; i < 256; i++ {
				for j := 0; j < 256; j++ {
					v := b.At(c, i, j)
					s += v * v
				}
			}
		}
	}
	return s
}

type vector struct{ x, y, z float64 }

func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) times(s float64) vector { return vector{s * a.x, s * a.y, s * a.z} }

func (a vector) cross(b vector) vector {
	return vector{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

type particle struct{ position, velocity vector }

func (p *particle) push(b vector, dt float64) {
	p.velocity = p.velocity.plus(p.velocity.cross(b).times(dt))
	p.position = p.position.plus(p.velocity.times(dt))
}

// structs pushes charged particles, with methods.
func structs() float64 {
	particles := make([]particle, 100)
	for i := range particles {
		particles[i].velocity = vector{1, float64(i) / 100, 0.5}
	}
	for range 10_000 {
		for i := range particles {
			particles[i].push(vector{0, 0.1, 1}, 1e-3)
		}
	}
	return particles[50].position.x
}

// fourier is a discrete Fourier transform by its definition, in complex numbers.
func fourier() float64 {
	const n = 3000
	power := 0.0
	for k := range n {
		turn, w, sum := cmplx.Rect(1, -2*math.Pi*float64(k)/n), 1+0i, 0i
		for j := range n {
			sum += w * complex(float64(j%7), 0)
			w *= turn
		}
		power += cmplx.Abs(sum)
	}
	return power
}

// sieve lists the primes, with bools and append.
func sieve() float64 {
	composite := make([]bool, 10_000_000)
	var primes []int
	for i := 2; i < len(composite); i++ {
		if !composite[i] {
			primes = append(primes, i)
			for j := i * i; j < len(composite); j += i {
				composite[j] = true
			}
		}
	}
	return float64(len(primes))
}

type profile interface{ at(x float64) float64 }
type linear struct{ slope float64 }
type parabola struct{ height float64 }

func (l linear) at(x float64) float64    { return l.slope * x }
func (p *parabola) at(x float64) float64 { return p.height * (1 - x*x) }

// dispatch calls methods through an interface.
func dispatch() float64 {
	profiles := []profile{linear{2}, &parabola{3}}
	s := 0.0
	for i := range 4_000_000 {
		for _, p := range profiles {
			s += p.at(float64(i) / 4e6)
		}
	}
	return s
}

// histogram counts in a map.
func histogram() float64 {
	counts := map[int]int{}
	for i := range 5_000_000 {
		counts[i*i%1009]++
	}
	return float64(counts[4])
}

func main() {
	loop := map[string]func() float64{
		"scalar": scalar, "stencil": stencil, "fib": fib, "rk4": rk4, "at": at,
		"structs": structs, "fourier": fourier, "sieve": sieve, "dispatch": dispatch, "histogram": histogram,
	}[os.Args[1]]
	start := time.Now()
	result := loop()
	fmt.Println(result, time.Since(start).Seconds())
}

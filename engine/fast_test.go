package engine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/internal/testenv"
)

func inEachTier(t *testing.T, test func(t *testing.T, u *user)) {
	for name, tier := range tiers {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.Force(tier)
			test(t, u)
		})
	}
}

func TestNumericalCodeAllocatesNothing(t *testing.T) {
	u := newUser(t)
	u.run(`type V struct{ x, y float64 }
		func (v V) plus(w V) V { return V{v.x + w.x, v.y + w.y} }
		func (v *V) halve() { v.x /= 2 }
		type Halver interface{ halve() }
		func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }
		var big [256][256]float64
		b := field.New(grid.New(grid.Interval(0, 1, 9), grid.Interval(0, 1, 9)), 2)
		rows, vs, z, gain := [][]float64{{1, 2}, {3, 4}}, make([]V, 3), 1i, 0.5
		scaled := func(x float64) float64 { return gain * x }
		var halver Halver = &vs[0]
		spare := make([]float64, 0, 4)`)
	for _, body := range []string{
		"gain += math.Sin(x) + math.Pow(x, 1.5) + math.Sqrt(x) + float64(float32(i)) + float64(int32(x)) + max(x, 1)",
		"z = z*cmplx.Exp(complex(0, x))/(1+z) - 1",
		"big[i][i] = big[i][0] + rows[i%2][1]",
		"a := [3]V{{x, 1}}; vs[i%3] = a[i%3].plus(vs[0]); vs[1].halve(); halver.halve(); if vs[0] == vs[1] { gain++ }",
		"gain = scaled(x) + float64(fib(i))",
		"b.Set(b.At(0, i, 2)+x, 1, i, 2)",
		"spare = append(spare[:0], x); copy(rows[0][1:], spare); rows[0], rows[1] = rows[1], rows[0]",
		"gain += r3.Norm(r3.Cross(r3.Vec{X: x}, r3.Vec{Y: 1})) + rand.Float64()",
	} {
		result, err := u.eval("func(x float64) float64 { for range 100 { for i := range 9 { " + body + " } }; return x }")
		if err != nil {
			t.Fatal(err)
		}
		f := result.Go.(func(float64) float64)
		// A call may have to make a stack, but each pass through the loop must make nothing.
		if n := testing.AllocsPerRun(5, func() { f(2) }); n > 9 {
			t.Errorf("%s\nmakes %v allocations in 900 passes", body, n)
		}
	}
}

// filling has a function that makes a slice, and one that overwrites any that the collector has freed by mistake.
const filling = `func filled(n int) []int { s := make([]int, 8); for i := range s { s[i] = n }; return s }
	func overwriteFreed() { runtime.GC(); for range 100_000 { filled(-1) } }`

func TestTheCollectorSeesThePointersInAFrame(t *testing.T) {
	u := newUser(t)
	u.Force(machine.FastTier)
	u.run(filling, `type pair struct{ a, b []int }
		type large struct{ list [30][]int }
		func (p pair) sum(depth int) int {
			local, closure := filled(depth), func(s []int) func() int { return func() int { return s[3] } }(filled(depth))
			below := 0
			if depth > 0 { below = pair{filled(depth), slices.Clone(filled(depth))}.sum(depth-1) } else { overwriteFreed() }
			return below + p.a[0] + p.b[7] + local[1] + closure()
		}
		func arrays() (sum int) {
			var byIndex [20][]int
			var copied large
			for i := range byIndex { byIndex[i] = filled(i) }
			copied = func() (l large) { for i := range l.list { l.list[i] = filled(i) }; return l }()
			pair{filled(0), filled(0)}.sum(50)
			for _, s := range byIndex { sum += s[2] }
			for _, s := range copied.list { sum += s[2] }
			return sum
		}`)
	u.expect("pair{filled(0), filled(0)}.sum(100)", fmt.Sprint(4*100*101/2))
	u.expect("arrays()", fmt.Sprint(19*20/2+29*30/2))
}

// A pointer that moves behind the collector's back is lost unless a write barrier tells of it.
func TestTheCollectorSeesPointersThatMoveWhileItMarks(t *testing.T) {
	testenv.Long(t)
	u := newUser(t)
	u.run(filling, "rows := make([][]int, 50_000); for i := range rows { rows[i] = filled(1) }")
	u.expect(`var done atomic.Bool
		go func() { for range 8 { runtime.GC() }; done.Store(true) }()
		for !done.Load() { for i := range len(rows)/2 { j := len(rows)-1-i; rows[i], rows[j] = rows[j], rows[i] } }
		overwriteFreed()
		sum := 0; for _, row := range rows { sum += row[5] }; sum`, "50000")
}

func TestACallKeepsNoClosureAlive(t *testing.T) {
	u := newUser(t)
	u.run(`var freed atomic.Bool
		func apply(f func() int) int { return f() }
		func() { data := new([1000]int); runtime.SetFinalizer(data, func(*[1000]int) { freed.Store(true) }); apply(func() int { return data[1] }) }()`)
	u.expect("for i := 0; i < 1000 && !freed.Load(); i++ { runtime.GC(); time.Sleep(time.Millisecond) }; freed.Load()", "true")
}

func TestFaultsHaveTheirPositions(t *testing.T) {
	inEachTier(t, func(t *testing.T, u *user) {
		u.run("type V struct{ x float64; next *V }; v, s, a, zero := &V{}, [][]int{{1}}, [2]int{}, 0; var f func(); var m map[int]int")
		for statement, want := range map[string]string{
			"s[0][i] = 1":              ":2:5: runtime error: index out of range [1] with length 1",
			"_ = s[-i][0]":             ":2:6: runtime error: index out of range [-1]",
			"a[i]++":                   ":2:2: runtime error: index out of range [2] with length 2",
			"v.x = v.next.x":           ":2:14: runtime error: invalid memory address or nil pointer dereference",
			"_ = &v.next.x":            ":2:13: runtime error: invalid memory address",
			"zero = i / zero":          ":2:10: runtime error: integer divide by zero",
			"zero = 1 << (zero - i*9)": ":2:10: runtime error: negative shift amount",
			"s = s[:i+1]":              ":2:6: runtime error: slice bounds out of range [:2] with capacity 1",
			"_ = make([]int, -i)":      ":2:5: runtime error: makeslice: len out of range",
			"s = s[-i:1:1]":            ":2:6: runtime error: slice bounds out of range [-1::]",
			"var c io.Closer; defer c.Close(); os.Exit(1)": ":2:24: runtime error: invalid memory address",
			"f()":      ":2:1: runtime error: invalid memory address",
			"m[i] = 1": ":2:2: assignment to entry in nil map",
		} {
			u.fail("zero = 0; for i := range 3 {\n"+statement+"\n}", want)
		}
	})
}

func TestABacktracePassesBetweenTheTiers(t *testing.T) {
	inEachTier(t, func(t *testing.T, u *user) {
		fault := u.failure(`func inner(s []float64) float64 { return s[2] }
func glue(x float64) float64 { fmt.Print(); return inner(nil) }
func loop() { for range 2 { quad.Fixed(glue, 0, 1, 3, nil, 0) } }
loop()`, "")
		sameText(t, fault.Report(), `c1:1:43: runtime error: index out of range [2] with length 0
	in inner at c1:1:43
	in glue at c1:2:52
	in loop at c1:3:29
	in the top level at c1:4:1`)
	})
}

func TestTheLimitOnRecursion(t *testing.T) {
	testenv.Long(t)
	u := newUser(t)
	u.run(`func depth(n int) int { if n == 0 { return 0 }; return 1 + depth(n-1) }
		func through(x float64) float64 { return quad.Fixed(through, 0, 1, 1, nil, 0) }
		func mixed(n int) int { if n%5000 == 0 { return guarded(n) }; return 1 + mixed(n+1) }
		func guarded(n int) int { defer func() {}(); return mixed(n + 1) }`)
	u.expect(fmt.Sprintf("depth(%d)", machine.MaxDepth-1), fmt.Sprint(machine.MaxDepth-1))
	for _, call := range []string{fmt.Sprintf("depth(%d)", machine.MaxDepth*11/10), "through(0)", "mixed(0)"} {
		u.fail(call, "stack overflow")
	}
}

// Go leaves these results to the processor, so the compiler's own are taken here.
func TestConversionsOutOfRangeAreTheCompilers(t *testing.T) {
	inEachTier(t, func(t *testing.T, u *user) {
		for text, x := range map[string]float64{"3e9": 3e9, "-1e30": -1e30, "1e19": 1e19, "-1.5": -1.5, "math.NaN()": math.NaN()} {
			want := fmt.Sprint(int(x), int8(x), int16(x), int32(x), uint8(x), uint16(x), uint32(x), uint64(x), int32(float32(x)))
			u.expect("x := "+text+"; fmt.Sprint(int(x), int8(x), int16(x), int32(x), uint8(x), uint16(x), uint32(x), uint64(x), int32(float32(x)))",
				`"`+want+`"`)
		}
	})
}

func TestTheBuiltInPrintlnPrintsAsTheRunTimeDoes(t *testing.T) {
	u := newUser(t)
	u.run("var s []int; var m map[int]int; var e error; println(s, m, e, 1e6, float32(0.1), 1-2i, time.Second, true); print(1, `a`)")
	sameText(t, u.errOut.String(), "[0/0]0x0 0x0 (0x0,0x0) 1e+06 0.1 (1-2i) 1000000000 true\n1a")
}

func TestAValueInAnInterfaceKeepsAMethodThatFitsIt(t *testing.T) {
	const old = "type P struct{}; type Q struct{ P }; func (P) m() int { return 1 }; list := []interface{ m() int }{P{}, &P{}, Q{}}"
	for again, want := range map[string]string{
		"func (P) m() int { return 2 }":      "222",
		"func (P) m() string { return `s` }": "111",
		"func (*P) m() int { return 2 }":     "121",
		"func (Q) m() int { return 2 }":      "112",
	} {
		u := newUser(t)
		u.run(old, "func all() (n int) { for _, x := range list { n = 10*n + x.m() }; return n }", "all()", again)
		u.expect("all()", want)
	}
}

func TestDefinitionsWithinOneInput(t *testing.T) {
	u := newUser(t)
	u.fail("x := 1; x := 2; panic(1)", "panic: 1")
	u.expect("x", "2")
	u.expect(`func id[T any](x T) int { return 1 }
		f := func() int { return id(0.5) }
		before := f()
		func id[T any](x T) int { return 2 }
		10*before + f()`, "12")
	u.expect("type P struct{}; func (P) m() int { return 1 }; n := P{}.m(); func (P) m() string { return `s` }; fmt.Sprint(n, P{}.m())", `"1s"`)
}

func TestALongFunctionIsCompiled(t *testing.T) {
	newUser(t).expect("x := 0.0; for range 2 {\n"+strings.Repeat("if x >= 0 { x += math.Sqrt(4) }\n", 5000)+"}; x", "20000")
}

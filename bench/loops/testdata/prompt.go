// The loop "scalar" of loops.go as it is typed at the prompt, where every variable outlives its input.
start := time.Now()
n := 20_000_000
s, h := 0.0, 1/float64(n)
for i := 0; i < n; i++ {
	x := (float64(i) + 0.5) * h
	s += 4 / (1 + x*x)
}
fmt.Println(s*h, time.Since(start).Seconds())

package main

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"os"
	"strconv"
	"time"
)

func sign(x float64) bool { return math.Signbit(x) }

type Grid [2][3]int

var table = [...]string{5: "five", 1: "one"}
var a, b = two()
var _ = fmt.Sprint(a)

func two() (int, error) { return len(table), nil }
func init()             { a++ }
func init()             { a *= 2 }

func main() {
	zero := 0.0
	fmt.Println(sign(-zero), sign(min(zero, -zero)), 1/-zero, sign(-0.0), a, b)
	var big64 int64 = 1<<53 + 1<<29 + 1
	var u uint64 = math.MaxUint64
	var i8 int8 = math.MinInt8
	fmt.Println(float32(big64), float64(u), u>>63, u+1, u/3, -i8, i8/-1, i8%3, i8>>10, uint16(i8), ^u, u&^0xff)
	n := 33
	var f float32 = 1 << 3
	fmt.Println(1<<n, int32(1)<<n, uint8(1<<n), 1.0<<n == big64, f/3, 'a'+1, string(rune(n)), 5/2.0, 5%-3)
	var c64 complex64 = 0.1 + 2i
	fmt.Println(c64*c64, cmplx.Abs(complex128(c64)), real(c64), complex(f, 1), c64 == 0.1+2i)
	fmt.Println(new(big.Int).Exp(big.NewInt(2), big.NewInt(100), nil), *new(n + 1), time.Duration(n)*time.Second/2, os.FileMode(0o640), time.March+1)

	var g Grid
	h, p := g, &g
	p[1][2]++
	row := g[1][:]
	row[0] = 4
	for i, r := range g {
		g[1][1] = 9
		fmt.Println(i, r, h, len(p), cap(p[0][1:]))
	}
	bytes := append([]byte("é"), "x"...)
	copy(bytes[2:], "yz")
	fmt.Println(bytes, []rune(string(bytes)), string(bytes)[2], "héllo"[1:3], strconv.Quote(table[5]+table[0]))
	s, i := []int{0, 0, 0}, 0
	i, s[i] = 2, 7
	var k uint8
	for k = range 3 {
	}
	type local struct {
		_, x int
		η    float64
	}
	fmt.Println(s, i, k, local{η: 1}, min("b", "a"), []struct{ a, b int }{{1, 2}}, *[]*local{{x: 3}}[0])
	m := map[[2]int][]func() int{{1, 2}: {func() int { return i }}}
	m[[2]int{1, 2}] = append(m[[2]int{1, 2}], nil)
	fmt.Println(m[[2]int{1, 2}][0](), m[[2]int{1, 2}][1] == nil)
}

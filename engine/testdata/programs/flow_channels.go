package main

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

func produce(n int, out chan<- float64) {
	defer close(out)
	for i := range n {
		out <- float64(i) / 2
	}
}

func main() {
	c := make(chan float64)
	go produce(5, c)
	var sum float64
	for x := range c {
		sum += x
	}
	x, open := <-c
	fmt.Println(sum, x, open)

	squares := make([]int, 50)
	var wg sync.WaitGroup
	var calls atomic.Int64
	for i := range squares {
		wg.Add(1)
		go func() {
			defer wg.Done()
			defer func() { squares[i] = recover().(int) }()
			calls.Add(1)
			panic(i * i)
		}()
	}
	wg.Wait()
	fmt.Println(squares[7], squares[49], calls.Load())

	ctx, cancel := context.WithCancel(context.Background())
	words := make(chan string, 1)
	var never chan int
loop:
	for turn := 0; ; turn++ {
		select {
		case w, ok := <-words:
			fmt.Println(w, ok, cap(words))
			cancel()
		case <-ctx.Done():
			break loop
		case never <- 1:
		case <-time.After(time.Hour):
		default:
			words <- fmt.Sprint("turn ", turn)
		}
	}
	i := 0
again:
	if i++; i < 3 {
		goto again
	}
	fmt.Println(i, ctx.Err(), 1500*time.Millisecond*time.Duration(i))
}

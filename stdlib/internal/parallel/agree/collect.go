package agree

import "github.com/alfven-go/alfven/internal/ranks"

// Collect returns the list of each process, in their order, on all of them.
func Collect(own []float64) [][]float64 {
	lists := make([][]float64, ranks.Size())
	for rank := range lists {
		lists[rank] = listOf(rank, own)
	}
	return lists
}

// listOf gives every process the list of one.
func listOf(rank int, own []float64) []float64 {
	length := []float64{float64(len(own))}
	ranks.Broadcast(length, rank)
	list := own
	if rank != ranks.Rank() {
		list = make([]float64, int(length[0]))
	}
	ranks.Broadcast(list, rank)
	return list
}

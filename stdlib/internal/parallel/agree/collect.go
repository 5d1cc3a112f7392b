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

// Ask returns the answer to this process's question, which is the sum of the parts that all processes give.
// They answer one question at a time, so none holds more than two answers. An empty question has none.
func Ask(question []float64, part func(question []float64) []float64) (answer []float64) {
	for rank := range ranks.Size() {
		theirs := listOf(rank, question)
		if len(theirs) == 0 {
			continue
		}
		sum := part(theirs)
		ranks.SumAll(sum)
		if rank == ranks.Rank() {
			answer = sum
		}
	}
	return answer
}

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

// A Share gives this process's part of the answer to a question. The answer is the sum of all the parts.
type Share func(question []float64) []float64

// Ask returns the answer to this process's question. Meanwhile it helps to answer one from each of the
// others. Processes may have different numbers of questions, but each must end with [Serve].
func Ask(question []float64, share Share) []float64 {
	answer, _ := round(question, share)
	return answer
}

// Serve helps to answer the others' questions, until none has any more.
func Serve(share Share) {
	for asked := true; asked; {
		_, asked = round(nil, share)
	}
}

// round answers a question from each process that has one, and reports whether any had.
func round(question []float64, share Share) (answer []float64, asked bool) {
	for rank := range ranks.Size() {
		theirs := listOf(rank, question)
		if len(theirs) == 0 {
			continue
		}
		asked = true
		sum := share(theirs)
		ranks.SumAll(sum)
		if rank == ranks.Rank() {
			answer = sum
		}
	}
	return answer, asked
}

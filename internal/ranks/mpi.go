//go:build mpi

package ranks

/*
#cgo pkg-config: mpi-c
#cgo noescape reduce
#cgo nocallback reduce
#include <mpi.h>

static void start(int *rank, int *size) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
}

static void finish(void) { MPI_Finalize(); }

static void reduce(double *values, int count, int maximum) {
	MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, maximum ? MPI_MAX : MPI_SUM, MPI_COMM_WORLD);
}

static void broadcast(void *data, int size, int from) { MPI_Bcast(data, size, MPI_BYTE, from, MPI_COMM_WORLD); }

static void exchange(void *out, int outSize, int to, void *in, int inSize, int from) {
	MPI_Sendrecv(out, outSize, MPI_BYTE, to < 0 ? MPI_PROC_NULL : to, 0,
		in, inSize, MPI_BYTE, from < 0 ? MPI_PROC_NULL : from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}
*/
import "C"

import (
	"math"
	"unsafe"
)

// Start joins the job.
func Start() {
	var r, n C.int
	C.start(&r, &n)
	rank, size = int(r), int(n)
}

// Finish leaves the job.
func Finish() { C.finish() }

func reduce(values []float64, op operation) {
	C.reduce((*C.double)(&values[0]), C.int(len(values)), C.int(op))
}

func count(data []byte) C.int {
	if len(data) > math.MaxInt32 {
		panic("a message between ranks is larger than 2 GB")
	}
	return C.int(len(data))
}

func broadcast(data []byte, from int) {
	C.broadcast(unsafe.Pointer(&data[0]), count(data), C.int(from))
}

func exchange(out []byte, to int, in []byte, from int) {
	C.exchange(unsafe.Pointer(unsafe.SliceData(out)), count(out), C.int(to), unsafe.Pointer(unsafe.SliceData(in)), count(in), C.int(from))
}

//go:build mpi

package ranks

/*
// Debian calls its default MPI mpi-c. The tag mpicc is for a compiler that knows where MPI is.
#cgo !ompi,!mpich,!mpicc pkg-config: mpi-c
#cgo ompi pkg-config: ompi-c
#cgo mpich pkg-config: mpich
// Go's cache of builds tells them apart by their flags, and not by the lines above.
#cgo ompi CFLAGS: -DALFVEN_OMPI
#cgo mpich CFLAGS: -DALFVEN_MPICH
#cgo mpicc CFLAGS: -DALFVEN_MPICC
#cgo noescape reduce
#cgo nocallback reduce
#include <mpi.h>
#include <signal.h>

// The watch has a communicator of its own, and one reduction under way at most.
static MPI_Comm watch;
static MPI_Request pending;

// initialize starts MPI, and gives Go its signal handlers back. Network libraries such as
// UCX put in their own, which would make a crash of a script's nil pointer.
static int initialize(void) {
	const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGUSR1};
	enum { count = sizeof signals / sizeof signals[0] };
	struct sigaction handlers[count];
	int provided;
	for (int i = 0; i < count; i++) sigaction(signals[i], NULL, &handlers[i]);
	MPI_Init_thread(NULL, NULL, MPI_THREAD_MULTIPLE, &provided);
	for (int i = 0; i < count; i++) sigaction(signals[i], &handlers[i], NULL);
	return provided;
}

static int ranksOnNode(void) {
	MPI_Comm node;
	int count;
	MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
	MPI_Comm_size(node, &count);
	MPI_Comm_free(&node);
	return count;
}

static int start(int *rank, int *size) {
	int provided = initialize();
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
	MPI_Comm_dup(MPI_COMM_WORLD, &watch);
	MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
	return provided == MPI_THREAD_MULTIPLE;
}

static void beginRound(long long *values, int count) {
	MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_LONG_LONG, MPI_MAX, watch, &pending);
}

static int roundEnded(void) {
	int ended;
	MPI_Test(&pending, &ended, MPI_STATUS_IGNORE);
	return ended;
}

static void abortJob(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

static int reduce(double *values, int count, int maximum) {
	return MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, maximum ? MPI_MAX : MPI_SUM, MPI_COMM_WORLD);
}

static int broadcast(void *data, int size, int from) { return MPI_Bcast(data, size, MPI_BYTE, from, MPI_COMM_WORLD); }

static int exchange(void *out, int outSize, int to, void *in, int inSize, int from) {
	return MPI_Sendrecv(out, outSize, MPI_BYTE, to < 0 ? MPI_PROC_NULL : to, 0,
		in, inSize, MPI_BYTE, from < 0 ? MPI_PROC_NULL : from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"
)

// Library names the MPI library that is built in, or is empty.
func Library() string {
	var text [C.MPI_MAX_LIBRARY_VERSION_STRING]C.char
	var length C.int
	C.MPI_Get_library_version(&text[0], &length)
	name, _, _ := strings.Cut(strings.ReplaceAll(C.GoString(&text[0]), "\n", ","), ",")
	return strings.Join(strings.Fields(name), " ")
}

// StopSignals returns the signals that interrupt a job. Launchers pass SIGUSR1 on
// to the ranks and then wait, whereas they soon follow the others with SIGKILL.
func StopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGUSR1} }

// Start joins the ranks that [Launched] tells of.
func (j Job) Start() error {
	joined := make(chan error)
	go func() {
		// The watch calls MPI_Finalize, which the standard wants on the thread of MPI_Init.
		// That thread is never released, since the library may keep state in it.
		runtime.LockOSThread()
		err := join(Launched())
		joined <- err
		if err == nil {
			j.watch()
		}
		select {}
	}()
	return <-joined
}

func join(launch Launch) error {
	var r, n C.int
	if threads := C.start(&r, &n); threads == 0 {
		return fmt.Errorf("%s lacks MPI_THREAD_MULTIPLE, which is needed to end a job that fails", Library())
	}
	if int(n) < launch.Size || int(n) > launch.Size && !launch.AtLeast {
		return fmt.Errorf("%s joins %d: use its own mpirun, or srun --mpi=pmix", Library(), n)
	}
	rank, size, onNode = int(r), int(n), int(C.ranksOnNode())
	return nil
}

// compare replaces each value by its largest on any rank. It sleeps while it
// waits, and returns false if some rank does not answer.
func compare(values []int64) bool {
	var pin runtime.Pinner
	pin.Pin(&values[0])
	C.beginRound((*C.longlong)(unsafe.Pointer(&values[0])), C.int(len(values)))
	const nap = 2 * time.Millisecond
	for range (silence + time.Duration(min(rank, 10))*time.Second) / nap { // The lowest rank left speaks first.
		if C.roundEnded() != 0 {
			pin.Unpin()
			return true
		}
		time.Sleep(nap)
	}
	return false
}

func abort(status int) { C.abortJob(C.int(status)) }

func finalize() { C.MPI_Finalize() }

var (
	// calls counts entries to and returns from communication, so it is odd during one.
	calls atomic.Int64
	sent  Traffic
)

// Sent returns the traffic of this rank so far.
func Sent() Traffic { return sent }

func enter() {
	if calls.Add(1)%2 == 0 {
		panic(errors.New("under MPI only one goroutine at a time may use fields or write files"))
	}
}

func leave(code C.int) {
	if calls.Add(1); code != C.MPI_SUCCESS {
		var text [C.MPI_MAX_ERROR_STRING]C.char
		var length C.int
		C.MPI_Error_string(code, &text[0], &length)
		panic(fmt.Errorf("%s: perhaps %w", C.GoString(&text[0]), errDiverged))
	}
}

func reduce(values []float64, op operation) {
	enter()
	sent.Reductions++
	leave(C.reduce((*C.double)(&values[0]), C.int(len(values)), C.int(op)))
}

func count(data []byte) C.int {
	if len(data) > math.MaxInt32 {
		panic("a message between ranks is larger than 2 GB")
	}
	return C.int(len(data))
}

func tally(data []byte, sends bool) {
	if sends && len(data) > 0 {
		sent.Messages++
		sent.Bytes += int64(len(data))
	}
}

func broadcast(data []byte, from int) {
	n := count(data)
	enter()
	tally(data, from == rank)
	leave(C.broadcast(unsafe.Pointer(&data[0]), n, C.int(from)))
}

func exchange(out []byte, to int, in []byte, from int) {
	nOut, nIn := count(out), count(in)
	enter()
	tally(out, to != nobody)
	leave(C.exchange(unsafe.Pointer(unsafe.SliceData(out)), nOut, C.int(to), unsafe.Pointer(unsafe.SliceData(in)), nIn, C.int(from)))
}

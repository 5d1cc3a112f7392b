// Preloaded, this says whether MPI_Finalize is called on the thread of MPI_Init.
#include <mpi.h>
#include <stdio.h>

int MPI_Finalize(void) {
	int main_thread;
	MPI_Is_thread_main(&main_thread);
	fputs(main_thread ? "same thread\n" : "other thread\n", stderr);
	return PMPI_Finalize();
}

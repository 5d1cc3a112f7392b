package tecplot

import (
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset/datasettest"
)

func FuzzOpen(f *testing.F) {
	const names = "TITLE=\"a \\\"b\\\"\" VARIABLES=\"X mm\", y 'U' V\n"
	datasettest.Fuzz(f, Reader{},
		names+"DATASETAUXDATA a=\"b\" ZONE I=2, J=2, F=POINT\n0 0 1 2\n1 0 1 2\n0 1 1 2\n1 1.5 1D0 2-100 # c\nTEXT X=1 T=\"d\"",
		names+"ZONE T=\"a\" I=2 J=2 K=1 SOLUTIONTIME=0 DATAPACKING=BLOCK VARLOCATION=([3-4]=CELLCENTERED)\n0 1 0 1 2*0 2*1 5 6\n"+
			"ZONE I=2 J=2 SOLUTIONTIME=1 AUXDATA a=\"b\" VARLOCATION=([3,4]=CELLCENTERED) VARSHARELIST=([1-2]=1) PASSIVEVARLIST=[4]\n7",
		names+"ZONE N=3 E=1 F=FEPOINT ET=TRIANGLE\n0 0 1 2 1 0 1 2 0 1 1 2\n1 2 3\nZONE N=3 E=1 ZONETYPE=FETRIANGLE D=(1,2,FECONNECT)\n6*1",
		names+"ZONE\n0 0 1 2\n1 0 1 2\nZONE I=2\n0 1 1 2\n1 1 1 2\n",
	)
}

package memory

import "github.com/alfven-go/alfven/internal/allocation"

func init() { allocation.Check = Check }

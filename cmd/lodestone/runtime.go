package main

import (
	"os"
	"runtime"
)

// spareThreads is how many more goroutines than processors a server runs at once.
const spareThreads = 2

// keepThreadsSpare lets short requests in beside long ones. While heavy queries,
// imports or indexing hold all of Go's threads, it looks at the network only every
// 10 ms; with a thread to spare, the system wakes that one at once.
func keepThreadsSpare() {
	// Under a container's quota, more threads would only be throttled.
	if n := runtime.NumCPU(); runtime.GOMAXPROCS(0) == n && os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(n + spareThreads)
	}
}

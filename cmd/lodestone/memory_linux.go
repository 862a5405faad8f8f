package main

import (
	"math"
	"os"
	"path"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
)

// fitMemory tells the Go runtime how much the process may have, unless GOMEMLIMIT
// does. The collector then works harder near it, and the default limits follow it.
func fitMemory() {
	if most := memoryCap(); os.Getenv("GOMEMLIMIT") == "" && most < math.MaxInt64 {
		debug.SetMemoryLimit(int64(most / 4 * 3))
	}
}

// memoryCap returns the least of the machine's memory, the control group's and the ulimits.
func memoryCap() uint64 {
	most := uint64(math.MaxInt64)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		most = uint64(machine.Totalram) * uint64(machine.Unit) //nolint:unconvert // it has 32 bits on some platforms
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		most = min(most, limit.Cur)
	}
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		most = min(most, limit.Cur/2) // the runtime and the store reserve many addresses that they never use
	}
	for _, file := range controlGroupLimits() {
		text, _ := os.ReadFile(file)
		if bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			most = min(most, bytes)
		}
	}
	return most
}

func controlGroupLimits() []string {
	const root = "/sys/fs/cgroup"
	files := []string{root + "/memory.max", root + "/memory/memory.limit_in_bytes"}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		if group, ok := strings.CutPrefix(strings.TrimSpace(line), "0::/"); ok {
			for group = path.Clean("/" + group); group != "/"; group = path.Dir(group) {
				files = append(files, root+group+"/memory.max")
			}
		}
	}
	return files
}

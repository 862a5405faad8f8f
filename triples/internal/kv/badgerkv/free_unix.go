//go:build linux || darwin || freebsd

package badgerkv

import "syscall"

// freeBytes returns the space that a folder's disk has left, if it says.
func freeBytes(dir string) (int64, bool) {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(dir, &disk); err != nil || disk.Blocks == 0 {
		return 0, false
	}
	return int64(min(float64(disk.Bavail)*float64(disk.Bsize), 1<<62)), true
}

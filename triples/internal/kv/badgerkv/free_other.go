//go:build !(linux || darwin || freebsd)

package badgerkv

// freeBytes reports that the free space is unknown.
func freeBytes(string) (int64, bool) { return 0, false }

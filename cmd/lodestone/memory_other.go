//go:build !linux

package main

// fitMemory leaves the matter to GOMEMLIMIT.
func fitMemory() {}

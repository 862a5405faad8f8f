//go:build !linux

package pgtest

import (
	"os"
	"syscall"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// handOver leaves the folder to the present user, who must be an ordinary Unix one.
func handOver(t testing.TB, _ string) *syscall.SysProcAttr {
	t.Helper()
	if os.Geteuid() <= 0 {
		testenv.Missing(t, "LODESTONE_TEST_POSTGRES")
	}
	return nil
}

package pgtest

import (
	"os"
	"os/user"
	"strconv"
	"syscall"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// handOver gives a folder to the user who is to run PostgreSQL, which refuses
// to be root. Its processes stop if the test dies.
func handOver(t testing.TB, folder string) *syscall.SysProcAttr {
	t.Helper()
	attributes := &syscall.SysProcAttr{Pdeathsig: syscall.SIGQUIT}
	if os.Geteuid() != 0 {
		return attributes
	}
	owner, err := user.Lookup("postgres")
	if err != nil {
		testenv.Missing(t, "the user postgres")
	}
	uid, _ := strconv.Atoi(owner.Uid) // they are numbers on Linux
	gid, _ := strconv.Atoi(owner.Gid)
	if err := os.Chown(folder, uid, gid); err != nil {
		t.Fatal(err)
	}
	attributes.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	return attributes
}

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const inNamespace = "LODESTONE_TEST_IN_NAMESPACE"

// smallDisk returns a folder on a tmpfs of 96 MiB. Only a process with a mount
// namespace of its own can have one, so it first runs the test again in such a
// process, and returns "" once that has passed.
func smallDisk(t *testing.T, s site) string {
	t.Helper()
	if os.Getenv(inNamespace) != "" {
		dir := t.TempDir()
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=96m"); err != nil {
			t.Skipf("cannot mount a small disk: %v", err)
		}
		t.Cleanup(func() { _ = syscall.Unmount(dir, syscall.MNT_DETACH) })
		return dir
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.timeout=3m", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), inNamespace+"=1", binaryVariable+"="+s.binary)
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	switch out, err := cmd.CombinedOutput(); {
	case cmd.Process == nil:
		t.Skipf("cannot make a user namespace for a small disk: %v", err)
	case err != nil:
		t.Fatalf("%v\n%s", err, out)
	case strings.Contains(string(out), "--- SKIP"):
		t.Skipf("%s", out)
	}
	return ""
}

// fill takes the disk's last byte, and returns a function that gives the room back.
func fill(t *testing.T, disk string) (free func()) {
	t.Helper()
	ballast, err := os.CreateTemp(disk, "ballast")
	for block := make([]byte, 64<<10); err == nil; {
		_, err = ballast.Write(block)
	}
	if !errors.Is(err, syscall.ENOSPC) {
		t.Fatal(err)
	}
	return func() {
		if err := errors.Join(ballast.Close(), os.Remove(ballast.Name())); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAFullDisk(t *testing.T) {
	s := newSite(t)
	disk := smallDisk(t, s)
	if disk == "" {
		return
	}
	t.Setenv("LODESTONE_STORE", filepath.Join(disk, "store"))
	aid := &slot{name: "aid"}
	first, second := s.write("first.xml", aid.findingAid(1)), s.write("second.xml", aid.findingAid(2))
	wantFull := func(args ...string) {
		t.Helper()
		if out := s.run(1, args...); !strings.Contains(out, "disk is nearly full") && !strings.Contains(out, "no space left") {
			t.Errorf("%s does not name the cause: %s", args[0], out)
		}
	}
	wantVersion := func(version int, where ...string) {
		t.Helper()
		out := s.run(0, append(where, "query", "SELECT ?t { ?c dc:title ?t }")...)
		if strings.Count(out, aid.word(version)) != units {
			t.Errorf("version %d is not there whole:\n%s", version, out)
		}
	}
	s.run(0, "import", first)

	// The disk is full before the store is opened.
	free := fill(t, disk)
	wantFull("import", second)
	free()
	s.run(0, "check")
	wantVersion(1)

	// It fills under a server, which goes on answering and recovers by itself.
	running := s.serve()
	through := "--server=" + running.url
	s.run(0, "check", through)
	free = fill(t, disk)
	wantFull("import", second, through)
	wantFull("update", "CLEAR ALL", through)
	wantFull("backup", filepath.Join(disk, "backup"), through)
	wantVersion(1, through)
	s.run(0, "backup", "elsewhere", through)
	if files, _ := os.ReadDir(disk); len(files) != 2 {
		t.Errorf("the disk holds %v, want only the store and the ballast", files)
	}
	free()
	s.run(0, "import", second, through)
	s.run(0, "check", through)

	// The server is stopped while it is full.
	free = fill(t, disk)
	if err := running.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := running.Wait(); exitStatus(err) != 1 || !strings.Contains(running.log.String(), "nothing is lost") {
		t.Errorf("stopping on a full disk: %v\n%.1000s", err, running.log)
	}
	wantFull("check")
	free()
	s.run(0, "check")
	wantVersion(2)
}

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// TestScripts runs testdata/script. Besides testscript's own commands there are:
//
//	serve ARG...          starts a server until the script ends, and sets $URL
//	exits STATUS ARG...   runs lodestone and checks its exit status
//	both STATUS ARG...    does so on the local store and through $URL, and compares all output
//	capture NAME REGEXP   sets a variable to the first match in standard output
//	samefiles DIR DIR     compares two folders
func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	samples := testenv.Root(t, "testdata", "samples")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", samples)
			env.Setenv("LODESTONE_TOKEN", testToken)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"serve": scriptServe, "exits": scriptExits, "both": scriptBoth, "capture": scriptCapture, "samefiles": scriptSameFiles,
		},
	})
}

func scriptServe(ts *testscript.TestScript, _ bool, args []string) {
	cmd := exec.CommandContext(context.Background(), "lodestone", slices.Concat(serveArgs, args)...)
	cmd.Dir, cmd.Env = ts.MkAbs("."), append(os.Environ(), "LODESTONE_TOKEN="+ts.Getenv("LODESTONE_TOKEN"))
	s, err := startServer(cmd)
	ts.Check(err)
	ts.Defer(s.kill)
	ts.Setenv("URL", s.url)
	_, err = ts.Stdout().Write([]byte(s.welcome))
	ts.Check(err)
}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	if status := exitStatus(ts.Exec("lodestone", args[1:]...)); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func scriptBoth(ts *testscript.TestScript, _ bool, args []string) {
	scriptExits(ts, false, args)
	here := [...]string{ts.ReadFile("stdout"), ts.ReadFile("stderr")}
	scriptExits(ts, false, append(args, "--server", ts.Getenv("URL")))
	if diff := cmp.Diff(here, [...]string{ts.ReadFile("stdout"), ts.ReadFile("stderr")}); diff != "" {
		ts.Fatalf("the output differs (-local +server):\n%s", diff)
	}
}

func scriptCapture(ts *testscript.TestScript, _ bool, args []string) {
	match := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("no match for %s", args[1])
	}
	ts.Setenv(args[0], match[len(match)-1])
}

func scriptSameFiles(ts *testscript.TestScript, _ bool, args []string) {
	var folders [2]map[string]string
	for i := range folders {
		files, err := os.ReadDir(ts.MkAbs(args[i]))
		ts.Check(err)
		folders[i] = map[string]string{}
		for _, file := range files {
			folders[i][file.Name()] = ts.ReadFile(filepath.Join(args[i], file.Name()))
		}
	}
	if diff := cmp.Diff(folders[0], folders[1]); diff != "" || len(folders[0]) == 0 {
		ts.Fatalf("%s are empty or differ:\n%s", strings.Join(args, " and "), diff)
	}
}

package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func (a *app) backupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the whole store to one file",
		Long: `Write the whole store, private data included, to one file or to - (standard output).
The file appears only when it is complete and has been read back.`,
		Example: `  lodestone backup catalogue.backup
  lodestone backup --server http://localhost:8080 --token "$TOKEN" catalogue.backup`,
		Args: cobra.MatchAll(needs("a file or -"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			path := args[0]
			if path == "-" && term.IsTerminal(int(os.Stdout.Fd())) {
				return wrongCall("a backup is not text: name a file, or redirect the output")
			}
			return a.withTarget(command.Context(), existing, func(t target) error {
				contents, streamed, err := backupTo(command.Context(), t, path)
				if err != nil {
					return err
				}
				report := os.Stdout
				if streamed {
					report = os.Stderr
				}
				fmt.Fprintf(report, "Backed up %s of %s.\n", plural(contents.Statements, "statement"), contents.Base)
				return nil
			})
		},
	}
}

func backupTo(ctx context.Context, t target, path string) (contents registry.Contents, streamed bool, err error) {
	write := func(w io.Writer) (err error) {
		contents, err = t.Backup(ctx, w)
		return err
	}
	info, statErr := os.Stat(path)
	switch {
	case path == "-":
		streamed, err = true, buffered(os.Stdout, write)
	case statErr == nil && info.IsDir():
		err = wrongCall(path + " is a folder; name a file")
	case statErr == nil && !info.Mode().IsRegular():
		streamed, err = true, writeDevice(path, write)
	default:
		err = writeBackupFile(path, write)
	}
	return contents, streamed, err
}

// writeDevice writes to a pipe or a tape, which must not be replaced by a file.
func writeDevice(path string, write func(io.Writer) error) error {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer device.Close()
	return buffered(device, write)
}

func writeBackupFile(path string, write func(io.Writer) error) error {
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		path = linked
	}
	err := writeWhole(path, 0o600, func(f *os.File) error {
		if err := buffered(f, write); err != nil {
			return err
		}
		if err := f.Sync(); err != nil {
			return err
		}
		_, err := verifyBackup(f, path)
		return err
	})
	if err != nil {
		return err
	}
	return syncFolder(filepath.Dir(path))
}

// verifyBackup reads a file from its start, and leaves it there.
func verifyBackup(f *os.File, name string) (registry.Contents, error) {
	if _, err := f.Seek(0, io.SeekStart); err != nil {
		return registry.Contents{}, err
	}
	contents, err := registry.VerifyBackup(f)
	if err != nil {
		return contents, fmt.Errorf("%s: %w", name, err)
	}
	_, err = f.Seek(0, io.SeekStart)
	return contents, err
}

func (a *app) restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "restore FILE",
		Short: "Fill a new or empty store from a backup",
		Long: `Fill a new or empty store from a backup, or from - (standard input), whole or not
at all. The store takes the backup's base.`,
		Example: "  lodestone restore --store new-data catalogue.backup",
		Args:    cobra.MatchAll(needs("a backup's file or -"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			in := os.Stdin
			if args[0] != "-" {
				f, err := os.Open(args[0])
				if err != nil {
					return err
				}
				defer f.Close()
				// A bad file is refused before any store is made for it.
				if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
					if _, err := verifyBackup(f, args[0]); err != nil {
						return err
					}
				}
				in = f
			}
			return a.restore(command.Context(), in)
		},
	}
}

func (a *app) restore(ctx context.Context, in io.Reader) error {
	asked := strings.TrimRight(a.base, "/")
	a.base = ""
	return a.withTarget(ctx, creating, func(t target) error {
		contents, err := t.Restore(ctx, in)
		if err != nil {
			return err
		}
		fmt.Printf("Restored %s of %s.\n", plural(contents.Statements, "statement"), contents.Base)
		if asked != "" && asked != contents.Base {
			fmt.Fprintf(os.Stderr, "warning: the store has the backup's base, not %s; rebase moves it\n", asked)
		}
		return nil
	})
}

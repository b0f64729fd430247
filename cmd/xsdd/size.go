package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd/internal/format/smtlib"
)

// addSizeFlag adds --size to cmd, and returns cmd.
func (a *app) addSizeFlag(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().Func("size", "give a population a size, as `SORT=N`, in place of its domain-size (repeatable)", a.setSize)
	return cmd
}

func (a *app) setSize(text string) error {
	at := strings.LastIndexByte(text, '=')
	if at <= 0 {
		return errors.New("expected SORT=N, such as Person=1000")
	}
	n, err := smtlib.ParseSize(text[at+1:])
	if err != nil {
		return err
	}
	if a.options.Sizes == nil {
		a.options.Sizes = map[string]int64{}
	}
	a.options.Sizes[text[:at]] = n
	return nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"github.com/xsdd-go/xsdd/internal/base/memory"
)

// limits holds what a run may spend.
type limits struct {
	timeout time.Duration // 0 for none
	memory  int64         // in bytes; 0 for the default
}

func (l *limits) addFlags(flags *pflag.FlagSet) {
	flags.Func("timeout", "stop after `TIME`, in seconds or such as 2m30s (default none)", func(text string) (err error) {
		l.timeout, err = parseTimeout(text)
		return err
	})
	flags.Func("memory", "use at most `SIZE`, such as 512M or 2GiB (default 3/4 of what is available)", func(text string) (err error) {
		l.memory, err = parseSize(text)
		return err
	})
}

// enforce calls stop if a limit is passed before ctx ends.
func (l limits) enforce(ctx context.Context, stop context.CancelCauseFunc) {
	if l.timeout > 0 {
		timer := time.AfterFunc(l.timeout, func() {
			stop(statusError{fmt.Errorf("out of time: the limit is %v (--timeout)", l.timeout), statusLimit})
		})
		context.AfterFunc(ctx, func() { timer.Stop() })
	}
	memory.Govern(ctx, l.memory, func(err error) { stop(statusError{fmt.Errorf("%w (--memory)", err), statusLimit}) })
}

// parseTimeout reads a number of seconds, or a duration with units.
func parseTimeout(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(saturated(seconds * float64(time.Second))), nil
	}
	if d, err := time.ParseDuration(text); err == nil && d >= 0 {
		return d, nil
	}
	return 0, errors.New("expected seconds, such as 90, or a duration, such as 2m30s")
}

// parseSize reads a positive number of bytes, with an optional unit.
func parseSize(text string) (int64, error) {
	if m := regexp.MustCompile(`^([\d.]+) ?(?:([KMGT])I?)?B?$`).FindStringSubmatch(strings.ToUpper(text)); m != nil {
		if n, err := strconv.ParseFloat(m[1], 64); err == nil && n > 0 {
			if m[2] != "" {
				n = math.Ldexp(n, 10*(1+strings.Index(memory.Units, m[2])))
			}
			return saturated(n), nil
		}
	}
	return 0, errors.New("expected a size above zero, such as 512M or 2GiB")
}

// saturated rounds up an x that is not negative, to at most the largest int64.
func saturated(x float64) int64 {
	if x >= math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(math.Ceil(x))
}

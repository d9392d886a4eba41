package pald_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/pald"
)

// lazily makes an input only if a benchmark that needs it is run.
func lazily[T pald.Float](kind workload.Kind, n int) func() pald.View {
	return sync.OnceValue(func() pald.View { return pald.Dense(workload.Make[T](kind, n, 1), n) })
}

// measure times a call on one thread, unless the options say otherwise, and reports each pass.
func measure(b *testing.B, name string, input func() pald.View, ties bool, options ...pald.Option) {
	b.Run(name, func(b *testing.B) {
		d, passes := input(), map[string]time.Duration{}
		options := append([]pald.Option{pald.WithThreads(1)}, options...)
		for b.Loop() {
			var result interface{ Report() pald.Report }
			var err error
			if ties {
				result, err = pald.StrongTies(b.Context(), d, options...)
			} else {
				result, err = pald.Cohesion(b.Context(), d, options...)
			}
			if err != nil {
				b.Fatal(err)
			}
			for _, pass := range result.Report().Passes {
				passes[pass.Name] += pass.Elapsed
			}
		}
		for name, elapsed := range passes {
			b.ReportMetric(elapsed.Seconds()/float64(b.N), name+"-sec/op")
		}
	})
}

func BenchmarkWorkloads(b *testing.B) {
	levels := []workload.Kind{workload.Levels("2", 2), workload.Levels("20", 20), workload.Levels("300", 300), workload.Levels("100000", 100000)}
	for _, kind := range append(workload.Typical(), levels...) {
		input := lazily[float32](kind, 4096)
		measure(b, "job=cohesion/input="+kind.Name, input, false)
		measure(b, "job=ties/input="+kind.Name, input, true)
	}
}

func BenchmarkAlgorithms(b *testing.B) {
	input := lazily[float32](workload.Random, 2048)
	for _, isa := range pald.ISAs()[1:] {
		for _, algorithm := range pald.Algorithms()[2:] {
			if isa.Check() == nil {
				measure(b, fmt.Sprintf("isa=%s/algorithm=%s", isa, algorithm), input, false, pald.WithISA(isa), pald.WithAlgorithm(algorithm))
			}
		}
	}
}

func BenchmarkPrecision(b *testing.B) {
	single := lazily[float32](workload.Embedding, 4096)
	measure(b, "input=float32/precision=single", single, false)
	measure(b, "input=float64/precision=single", lazily[float64](workload.Embedding, 4096), false)
	measure(b, "input=float32/precision=double", single, false, pald.WithPrecision(pald.Double))
}

func BenchmarkSmall(b *testing.B) {
	for n := 16; n <= 512; n *= 2 {
		input := lazily[float32](workload.Random, n)
		measure(b, fmt.Sprintf("n=%d/threads=1", n), input, false)
		measure(b, fmt.Sprintf("n=%d/threads=default", n), input, false, pald.WithThreads(0))
	}
}

// BenchmarkGuest measures what a run does to its host: how long the runtime waits to stop the
// world, as the garbage collector must, and how long a cancelled call takes to return. A plain
// Go loop shows how much of that is the machine's.
func BenchmarkGuest(b *testing.B) {
	input := lazily[float32](workload.Random, 4096)
	for _, algorithm := range pald.Algorithms()[2:] {
		b.Run("work="+string(algorithm), func(b *testing.B) {
			d := input()
			disturb(b, func(ctx context.Context) error {
				_, err := pald.Cohesion(ctx, d, pald.WithAlgorithm(algorithm), pald.WithThreads(max(1, runtime.GOMAXPROCS(0)-1)))
				return err
			})
		})
	}
	b.Run("work=loop", func(b *testing.B) {
		disturb(b, func(ctx context.Context) (err error) {
			for err == nil {
				err = ctx.Err()
			}
			return err
		})
	})
}

// disturb stops the world every millisecond while work runs, and cancels it later in each round.
func disturb(b *testing.B, work func(context.Context) error) {
	var waits, returns []float64
	for round := 1; b.Loop(); round++ {
		ctx, cancel := context.WithCancel(b.Context())
		done := make(chan error)
		go func() { done <- work(ctx) }()
		for end := time.Now().Add(time.Duration(round%8) * 600 * time.Millisecond); time.Now().Before(end); time.Sleep(time.Millisecond) {
			began := time.Now()
			runtime.ReadMemStats(new(runtime.MemStats))
			waits = append(waits, time.Since(began).Seconds())
		}
		began := time.Now()
		cancel()
		if err := <-done; err != nil && !errors.Is(err, context.Canceled) {
			b.Fatal(err)
		}
		returns = append(returns, time.Since(began).Seconds())
	}
	slices.Sort(waits)
	b.ReportMetric(waits[len(waits)*99/100], "p99-stop-sec")
	b.ReportMetric(slices.Max(waits), "max-stop-sec")
	b.ReportMetric(slices.Max(returns), "max-cancel-sec")
}

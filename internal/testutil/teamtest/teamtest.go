// Package teamtest runs a team of processes as goroutines, so that tests need no MPI.
package teamtest

import (
	"errors"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/sched/process"
)

// member stands in for an MPI process: a goroutine with a channel to each other one.
type member struct {
	self  int
	links [][]chan []byte // [from][to]
}

func (m member) Rank() int      { return m.self }
func (m member) Size() int      { return len(m.links) }
func (m member) Neighbors() int { return len(m.links) }

func (m member) Exchange(send []byte, to int, receive []byte, from int) error {
	m.links[m.self][to] <- slices.Clone(send)
	return m.receive(receive, from)
}

func (m member) receive(data []byte, from int) error {
	if got := <-m.links[from][m.self]; copy(data, got) != len(got) || len(got) != len(data) {
		return errors.New("the two ends disagree on a message's length")
	}
	return nil
}

func (m member) Broadcast(data []byte, from int) error {
	if from != m.self {
		return m.receive(data, from)
	}
	for to, link := range m.links[from] {
		if to != from {
			link <- slices.Clone(data)
		}
	}
	return nil
}

// Run makes a call on every process of a new team, and returns their errors.
func Run(size int, call func(process.Comm) error) []error {
	links, errs := make([][]chan []byte, size), make([]error, size)
	for from := range links {
		for range size {
			links[from] = append(links[from], make(chan []byte, 64))
		}
	}
	var members sync.WaitGroup
	for self := range size {
		members.Go(func() { errs[self] = call(member{self, links}) })
	}
	members.Wait()
	return errs
}

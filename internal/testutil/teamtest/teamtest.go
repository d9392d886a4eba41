// Package teamtest stands goroutines in for the processes of a team.
package teamtest

import (
	"errors"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/sched/process"
)

// Run calls body once for each of so many processes, all at the same time, and waits for them.
func Run(size int, body func(process.Comm)) {
	links := make([][]chan []byte, size)
	for from := range links {
		for range size {
			links[from] = append(links[from], make(chan []byte, 64))
		}
	}
	var members sync.WaitGroup
	for self := range size {
		members.Go(func() { body(member{self, links}) })
	}
	members.Wait()
}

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

func (m member) receive(data []byte, from int) error {
	got := <-m.links[from][m.self]
	if len(got) != len(data) {
		return errors.New("the two ends disagree on a message's length")
	}
	copy(data, got)
	return nil
}

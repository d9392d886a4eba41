package nodelink

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
	"github.com/fastpald/fastpald/internal/read/text"
)

// graphML is the state of the walk through a document.
type graphML struct {
	*Graph
	decoder  *xml.Decoder
	open     []string          // the elements around the decoder
	names    map[string]string // of the attributes of nodes, by key
	weights  map[string]bool   // the keys that hold lengths; NetworkX has one for each type
	fallback string            // the length of an edge that states none
	key      string            // of the last key or data
	content  []byte            // of that
	graphs   int
	parsed   int64 // bytes, up to the last token
	vertex   Vertex
	edge     Edge
}

// ReadGraphML adds the one graph of a document.
func (g *Graph) ReadGraphML(r io.Reader) error {
	p := &graphML{Graph: g, names: map[string]string{}, weights: map[string]bool{}}
	p.decoder = xml.NewDecoder(&frame.Meter{Reader: r, Budget: g.budget, Parsed: func() int64 { return p.parsed }})
	p.decoder.CharsetReader = charset
	for {
		token, err := p.decoder.Token()
		p.parsed = p.decoder.InputOffset()
		switch token := token.(type) {
		case xml.StartElement:
			err = p.start(token)
		case xml.CharData:
			if len(p.open) > 0 && p.wanted() {
				p.content = append(p.content, token...)
				err = g.budget.Check(int64(cap(p.content)))
			}
		case xml.EndElement:
			err = p.end()
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return p.explain(err)
		}
	}
}

// charset decodes what the declaration names. A file in UTF-16 has been decoded for it to be read at all.
func charset(name string, r io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(name), "utf") {
		return r, nil
	}
	e, err := text.Encoding(name)
	if err != nil {
		return nil, errors.New("it is unknown")
	}
	return e.NewDecoder().Reader(r), nil
}

func (p *graphML) line() int {
	line, _ := p.decoder.InputPos()
	return line
}

func (p *graphML) explain(err error) error {
	syntax := &xml.SyntaxError{Msg: err.Error()}
	switch {
	case frame.Explained(err):
		return err
	case errors.As(err, &syntax) && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return fault.New(fault.ErrTruncated, "the GraphML ends early").At(p.line(), 0).Try(fault.CopyAgain)
	}
	return fault.New(fault.ErrFormat, "the GraphML is malformed: %.200q", syntax.Msg).At(p.line(), 0).Try("correct it, or export it again")
}

// within returns the element so many levels out, or "".
func (p *graphML) within(levels int) string {
	if levels >= len(p.open) {
		return ""
	}
	return p.open[len(p.open)-1-levels]
}

func (p *graphML) wanted() bool { return p.within(0) == "data" || p.within(0) == "default" }

func (p *graphML) start(e xml.StartElement) error {
	const maxDepth = 256
	attribute := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	refuse := func(what string) error {
		return fault.New(fault.ErrFormat, "the GraphML has %s, which is not read", what).At(p.line(), 0).Try("save one plain graph, of nodes and edges")
	}
	p.open = append(p.open, e.Name.Local)
	switch p.within(1) + " " + p.within(0) {
	case "graphml key":
		p.key = attribute("id")
		name, domain := cmp.Or(attribute("attr.name"), attribute("yfiles.type"), p.key), cmp.Or(attribute("for"), "all")
		if domain == "node" || domain == "all" {
			p.names[p.key] = strings.ToLower(name)
		}
		p.weights[p.key] = p.weights[p.key] || ((domain == "edge" || domain == "all") && p.Declare(name))
		return p.budget.Take(int64(itemBytes + len(p.key) + len(name)))
	case "graphml graph":
		if p.graphs++; p.graphs > 1 {
			return refuse("a second graph")
		}
		p.Directed = attribute("edgedefault") == "directed"
	case "node graph", "edge graph":
		return refuse("a graph inside another")
	case "graph hyperedge":
		return refuse("a hyperedge")
	case "graph node":
		p.vertex = Vertex{ID: attribute("id"), Line: p.line()}
	case "graph edge":
		p.edge = Edge{From: attribute("source"), To: attribute("target"), Length: p.fallback, Line: p.line()}
	case "node data", "edge data":
		p.key = attribute("key")
	}
	if p.content = p.content[:0]; len(p.open) > maxDepth {
		return refuse("elements nested without end")
	}
	return nil
}

func (p *graphML) end() error {
	element := p.within(1) + " " + p.within(0)
	p.open = p.open[:len(p.open)-1]
	switch {
	case element == "graph node":
		return p.AddVertex(p.vertex)
	case element == "graph edge":
		return p.AddEdge(p.edge)
	case element == "key default" && p.weights[p.key]:
		p.fallback = string(p.content)
	case element == "edge data" && p.weights[p.key]:
		p.edge.Length = string(p.content)
	case element == "node data" && p.names[p.key] == "name":
		p.vertex.Name = strings.TrimSpace(string(p.content))
	case element == "node data" && p.names[p.key] == "label":
		p.vertex.Label = strings.TrimSpace(string(p.content))
	}
	return nil
}

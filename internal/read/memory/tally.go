package memory

import "cmp"

// NameBytes is what a name needs besides its letters: a place in a list that grows, and in the map that finds duplicates.
const NameBytes = 96

// A projection waits for this much, and then refuses only what is a tenth too large, since later rows may be written otherwise.
const (
	projectFrom = 32 * mib
	projected   = 0.9
)

// Tally charges the rows of a file one by one, and projects from them the need of all.
type Tally struct {
	budget      *Budget
	kept, spare int64
	ebbs        bool
	due         int64 // the sum of those at which to measure
}

// Tally starts one.
func (b *Budget) Tally() Tally { return Tally{budget: b, due: leastCredit} }

// Ebbing starts a Tally that projects nothing, for what comes mostly at the start of a file, as the names in a list of edges do.
func (b *Budget) Ebbing() Tally { return Tally{budget: b, due: leastCredit, ebbs: true} }

// Add charges a row. It keeps some bytes from now on, and needs spare ones for a moment, when a list grows or the rows are checked.
func (t *Tally) Add(kept, spare int) error {
	t.kept, t.spare = t.kept+int64(kept), t.spare+int64(spare)
	if t.kept+t.spare < t.due || t.budget == nil {
		return nil
	}
	return t.check(int64(kept))
}

// Take is [Budget.Take] for a block of rows. Its refusal gives the need of all rows.
func (t *Tally) Take(bytes int64) error {
	if err := t.budget.Take(bytes); err != nil {
		return cmp.Or(t.check(bytes), err)
	}
	return nil
}

func (t *Tally) check(row int64) error {
	b, sum := t.budget, t.kept+t.spare
	rest := 0.0
	if !t.ebbs && b.progress != nil && b.progress() > 0 {
		rest = float64(sum) * max(1/b.progress()-1, 0)
	}
	need, fits := b.measure(row + t.spare)
	if sure := int64(projected * rest); fits && sum >= projectFrom && b.Exceeds(need+sure) {
		_, fits = b.measure(row + t.spare + sure)
	}
	switch {
	case !fits && rest > 0:
		return b.refuse("about", need+int64(rest))
	case !fits:
		return b.refuse("at least", need)
	}
	err := b.addressable(row + t.spare)
	t.due = sum + min(b.credit, max(sum, projectFrom))
	return err
}

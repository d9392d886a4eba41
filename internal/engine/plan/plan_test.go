package plan_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
)

// request is on the same kernels whatever the machine.
func request(job pass.Job, n int, elem matrix.Elem) plan.Request {
	kernels := kernel.Go(1 << 20)
	return plan.Request{Algorithm: plan.Auto, Problem: pass.Problem{Job: job, N: n, Elem: elem, Kernels: &kernels, Threads: 1}}
}

func mustPlan(t *testing.T, r plan.Request) plan.Plan {
	t.Helper()
	p, err := plan.New(r)
	require.NoError(t, err)
	return p
}

func TestChoiceOfAlgorithm(t *testing.T) {
	for _, c := range []struct {
		asked      plan.Name
		job        pass.Job
		n          int
		asymmetric bool
		want       plan.Name
		key        string
	}{
		{plan.Auto, pass.Matrix, 10, false, plan.Triplet, "triplet"},
		{plan.Auto, pass.Matrix, 3000, false, plan.Lookup, "sums"},
		{plan.Auto, pass.Matrix, 3000, true, plan.Pairwise, "pairwise"},
		{plan.Auto, pass.Rows, 3000, false, plan.Pairwise, "pairwise"},
		{plan.Tiled, pass.Matrix, 10, false, plan.Tiled, "sums"},
		{plan.Tiled, pass.Matrix, 3000, true, plan.Pairwise, "pairwise"},
		{plan.Hybrid, pass.Depths, 3000, false, plan.Hybrid, "hybrid"},
		{plan.Reference, pass.Ties, 100, true, plan.Reference, "reference"},
	} {
		for _, checkpoint := range []bool{false, true} {
			r := request(c.job, c.n, matrix.Float32)
			r.Algorithm, r.Asymmetric, r.Checkpoint = c.asked, c.asymmetric, checkpoint
			p := mustPlan(t, r)
			assert.Equal(t, c.want, p.Name, "%+v", c)
			assert.Equal(t, c.key, p.Key, "%+v", c)
			assert.False(t, p.Slower, "%+v", c)
			assert.Positive(t, p.Total(), "%+v", c)
		}
	}
}

// ladder returns the plans under ever lower limits, each a byte too low for the one before, and the refusal that ends them.
func ladder(t *testing.T, r plan.Request) (plans []plan.Plan, short *plan.ShortError) {
	t.Helper()
	for r.Memory = 1 << 40; ; {
		p, err := plan.New(r)
		if err != nil {
			require.ErrorAs(t, err, &short)
			require.Equal(t, r.Memory, short.Limit)
			require.NotEmpty(t, plans)
			return plans, short
		}
		need := p.Bytes + p.HostBytes + r.Host.Margin
		require.LessOrEqual(t, need, r.Memory)
		plans, r.Memory = append(plans, p), need-1
	}
}

func TestARefusalNamesTheLeastLimitThatFits(t *testing.T) {
	for _, job := range []pass.Job{pass.Matrix, pass.File, pass.Ties, pass.Depths, pass.Sizes} {
		for _, elem := range []matrix.Elem{matrix.Byte, matrix.Float32, matrix.Float64} {
			for _, n := range []int{300, 6000} {
				r := request(job, n, elem)
				r.Host = plan.Host{Bytes: 15 << 20, Margin: 3 << 20, Distances: 1 << 20}
				plans, short := ladder(t, r)
				for i, p := range plans {
					assert.Equal(t, i > 0, p.Slower)
				}
				assert.Equal(t, short.Limit+1, short.Need)
				r.Memory = short.Need
				assert.Equal(t, plans[len(plans)-1].Bytes, mustPlan(t, r).Bytes)
			}
		}
	}
}

func TestLeanRoutesComeInOrder(t *testing.T) {
	plans, _ := ladder(t, request(pass.Depths, 6000, matrix.Float32))
	assert.Equal(t, plan.Lookup, plans[0].Name)
	assert.Equal(t, plan.Pairwise, plans[len(plans)-1].Name)

	plans, _ = ladder(t, request(pass.Depths, 6000, matrix.Byte))
	assert.True(t, plans[0].Reorder)
	assert.True(t, slices.ContainsFunc(plans, func(p plan.Plan) bool { return p.Name == plan.Lookup && !p.Reorder }), "hop counts stay where they lie")

	named := request(pass.Depths, 6000, matrix.Float32)
	named.Algorithm = plan.Lookup
	plans, _ = ladder(t, named)
	assert.Equal(t, plan.Lookup, plans[len(plans)-1].Name, "an algorithm that was asked for is kept")
}

func TestAHostComputesOnDemandBeforeAnythingElseIsGivenUp(t *testing.T) {
	r := request(pass.Ties, 6000, matrix.Float64)
	r.Host = plan.Host{Bytes: 15 << 20, Margin: 3 << 20, Distances: 144 << 20, Pending: true, OnDemand: 1 << 20}
	plans, _ := ladder(t, r)
	require.Greater(t, len(plans), 1)
	assert.False(t, plans[0].OnDemand)
	assert.EqualValues(t, 159<<20, plans[0].HostBytes)
	assert.True(t, plans[1].OnDemand)
	assert.EqualValues(t, 16<<20, plans[1].HostBytes)
	assert.Equal(t, plans[0].Bytes, plans[1].Bytes)
}

func TestOnlyPendingDistancesCountAgainstWhatIsAvailable(t *testing.T) {
	r := request(pass.Depths, 6000, matrix.Float64)
	r.Available, r.Host.Distances = mustPlan(t, r).Bytes, 1<<20
	assert.False(t, mustPlan(t, r).Slower)
	r.Host.Pending = true
	assert.True(t, mustPlan(t, r).Slower)
}

func TestAMappedInputIsReadByPartsUnderALimit(t *testing.T) {
	r := request(pass.Depths, 6000, matrix.Float64)
	r.MappedBytes = 8 * 6000 * 6000
	whole := mustPlan(t, r)
	assert.Zero(t, whole.ReadRows)
	r.Memory = whole.Bytes * 2 / 3
	p := mustPlan(t, r)
	assert.Equal(t, whole.Name, p.Name)
	assert.Positive(t, p.ReadRows)
	assert.LessOrEqual(t, p.Bytes, r.Memory)
}

func TestAPlanKeepsToTheRouteThatWasBegun(t *testing.T) {
	r := request(pass.Depths, 3000, matrix.Byte)
	for key, want := range map[string]plan.Name{"": plan.Lookup, "sums": plan.Lookup, "tiled": plan.Lookup, "pairwise": plan.Pairwise} {
		r.Begun = plan.Begun{Unordered: true, Key: key}
		p := mustPlan(t, r)
		assert.Equal(t, want, p.Name, key)
		assert.False(t, p.Reorder, key)
	}
}

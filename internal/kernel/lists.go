package kernel

import "unsafe"

// The kernels over sorted neighbour lists.

// BallGroup is the entries that BallSum takes at a time.
const BallGroup = 8

// BallSum adds up the weights of the members of a sorted list that are within a ball.
type BallSum struct {
	Weights []uint32 // by member
	// Keys rise, and are below 2^31. Their number is a multiple of BallGroup, and the last is at least Limit.
	Members, Keys []uint32
	Limit         uint32
	// Ahead is the number of entries from this list to the one that is fetched into the cache meanwhile. That is never read.
	Ahead int
	Sum   uint32
	// Count is the number of members within the ball.
	Count int
}

// BallSumGo is Sum = the sum of Weights[Members[i]] over the i with Keys[i] < Limit.
func BallSumGo(a *BallSum) {
	weights, sum, i := unsafe.Pointer(unsafe.SliceData(a.Weights)), uint32(0), 0
	of := func(member uint32) uint32 { return *(*uint32)(unsafe.Add(weights, 4*uintptr(member))) }
	for ; a.Keys[i+BallGroup-1] < a.Limit; i += BallGroup {
		m := (*[BallGroup]uint32)(a.Members[i:])
		sum += of(m[0]) + of(m[1]) + of(m[2]) + of(m[3]) + of(m[4]) + of(m[5]) + of(m[6]) + of(m[7])
	}
	a.Count = i
	for k, member := range (*[BallGroup]uint32)(a.Members[i:]) {
		inside := (a.Keys[i+k] - a.Limit) >> 31
		sum, a.Count = sum+of(member)*inside, a.Count+int(inside)
	}
	a.Sum = sum
}

// Beside adds up, for some points y and a block of 16 points x, the weight of what is in y's ball but not in x's.
// The radius of both is the key of x and y. All keys are below 2^31.
type Beside struct {
	// Table has a row for each point that some x lists, with its key from each x, or else the greatest key. Its first row has only those.
	Table []Vector
	Slots []uint32 // by member: its row of Table
	// A member's weight is Weights[member & Mask].
	Weights []uint32
	Mask    uint32
	// Members and Keys are the lists, each as BallSum takes one.
	Members, Keys []uint32
	// Balls has at least one that is read, and then BallsAhead that are only fetched into the cache.
	Balls []Ball
	Sums  []Vector `kernel:"out"` // as Table
}

// BallsAhead is how many lists take as long to read as one takes to come from memory.
const BallsAhead = 4

// Ball is a point y, whose list from Start on is read for the x whose key is from Least to Limit-1.
type Ball struct {
	Start              int
	Slot, Least, Limit uint32
}

// BesideGo is, with t = Table[Slot][x], Sums[Slot][x] += the weight of the members that have Keys <= t < Table[Slots[member]][x].
func BesideGo(a *Beside) {
	for _, b := range a.Balls[:len(a.Balls)-BallsAhead] {
		for x, t := range &a.Table[b.Slot] {
			if b.Least <= t && t < b.Limit {
				a.Sums[b.Slot][x] += a.beside(b.Start, unsafe.Pointer(&a.Table[0][x]), t)
			}
		}
	}
}

func (a *Beside) beside(start int, lane unsafe.Pointer, t uint32) (sum uint32) {
	members, slots, weights, mask := a.Members[start:], unsafe.Pointer(&a.Slots[0]), unsafe.Pointer(&a.Weights[0]), a.Mask
	at := func(base unsafe.Pointer, i uintptr) uint32 { return *(*uint32)(unsafe.Add(base, 4*i)) }
	for i, key := range a.Keys[start:][:len(members)] {
		if key > t {
			break
		}
		member := members[i]
		sum += at(weights, uintptr(member&mask)) & uint32(int32(t-at(lane, 16*uintptr(at(slots, uintptr(member)))))>>31)
	}
	return sum
}

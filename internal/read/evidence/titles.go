package evidence

import (
	"slices"
	"strings"
)

func mentions(s string, parts ...string) bool {
	s = strings.ToLower(s)
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

// hasWord finds a word among those of a title, which signs or a change of case set apart.
func hasWord(title string, words ...string) bool {
	var spaced strings.Builder
	for i, r := range title {
		if 'A' <= r && r <= 'Z' && i > 0 && 'a' <= title[i-1] && title[i-1] <= 'z' {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
	}
	apart := func(r rune) bool { return r < '0' || ('9' < r && r < 'a') || 'z' < r }
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(spaced.String()), apart), func(word string) bool { return slices.Contains(words, word) })
}

func saysDistance(title string) bool {
	return mentions(title, "dist", "dissim", "diverg", "1-", "1 - ") && !mentions(title, "district", "distrib", "distinct")
}

func saysSimilarity(title string) bool {
	return !saysDistance(title) && (mentions(title, "similarit", "identity", "correlation", "pearson", "spearman", "kinship", "relatedness", "tanimoto", "bitscore", "pi_hat") ||
		hasWord(title, "sim", "ident", "pident", "fident", "ani", "anib", "anim", "aai", "cor", "corr", "rho", "r2", "ibs", "mibs", "pim", "grm", "cossim") || title == "DST")
}

// maySaySimilarity takes the titles that stand over distances too.
func maySaySimilarity(title string) bool {
	return !saysDistance(title) && hasWord(title, "score", "r", "affinity", "overlap", "shared", "strength", "proximity", "agreement")
}

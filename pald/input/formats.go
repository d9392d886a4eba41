package input

import (
	"github.com/fastpald/fastpald/internal/read/arrow"
	"github.com/fastpald/fastpald/internal/read/jsondata"
	"github.com/fastpald/fastpald/internal/read/npy"
	"github.com/fastpald/fastpald/internal/read/parquet"
	"github.com/fastpald/fastpald/internal/read/sheet"
	is "github.com/fastpald/fastpald/internal/read/signature"
	"github.com/fastpald/fastpald/internal/read/vectors"
)

// format is a signature, with either a reader, or a name and the way to convert it. docs/formats.md has the same.
type format struct {
	is           is.Test
	read         func(*loader, source) error
	name, advice string
}

func reads(test is.Test, read func(*loader, source) error) format {
	return format{is: test, read: read}
}

func knows(name string, test is.Test, advice string) format {
	return format{is: test, name: name, advice: advice}
}

func with(command string) string { return "convert it with: " + command }
func python(code string) string  { return with(`python3 -c "import ` + code + `"`) }
func rscript(matrix string) string {
	return with(`Rscript -e 'write.csv(` + matrix + `, "out.csv")'`)
}
func awk(program string) string { return with(`awk '` + program + `' FILE > out.txt`) }
func pandas(table string) string {
	return python(`pandas; pandas.` + table + `.to_csv('out.csv')`)
}

// formats lists all but plain text. The first that fits counts.
func formats() []format {
	hdf5, xml := is.Magic("\x89HDF\r\n"), is.Opens("", "<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html")
	object, zip := is.Opens("", "{"), is.Magic(sheet.Magic)
	return []format{
		reads(is.Bytes(isPacked), (*loader).readPacked),
		reads(is.Magic(npy.Magic), (*loader).readArray),
		knows("an OpenDocument spreadsheet (.ods)", is.All(zip, is.Has("opendocument.spreadsheet")), python(`pandas; pandas.read_excel('FILE', header=None).to_csv('out.csv', header=False, index=False)`)),
		knows("a PyTorch file", is.All(zip, is.Has("/data.pkl")), python(`torch, numpy; numpy.save('out.npy', torch.load('FILE', map_location='cpu').detach().float().numpy())`)),
		reads(zip, (*loader).readArchive),
		reads(is.MagicAt(257, "ustar\x00", "ustar  \x00"), (*loader).readTar),
		reads(is.All(is.Magic(parquet.Magic), is.Binary), (*loader).readParquet),
		reads(is.Any(is.Magic(arrow.Magic+"\x00"), is.Bytes(arrow.IsStream)), (*loader).readArrow),
		reads(is.Bytes(vectors.IsBinary), (*loader).readBinaryVectors),

		knows("an encrypted Parquet file", is.All(is.Magic("PARE"), is.Binary), "save it without encryption"),
		knows("a Feather file of version 1", is.Magic("FEA1\x00"), pandas(`read_feather('FILE')`)),
		knows("an ORC file", is.All(is.Magic("ORC"), is.Binary), pandas(`read_orc('FILE')`)),
		knows("an Avro file", is.Magic("Obj\x01"), python(`fastavro, pandas; pandas.DataFrame(fastavro.reader(open('FILE', 'rb'))).to_csv('out.csv')`)),
		knows("an AnnData file (HDF5)", is.All(hdf5, is.Any(is.Named(".h5ad"), is.Has("anndata"))), python(`anndata; anndata.read_h5ad('FILE').to_df().to_csv('out.csv')`)),
		knows("a loom file (HDF5)", is.All(hdf5, is.Any(is.Named(".loom"), is.Has("col_attrs"))), python(`h5py, numpy; numpy.save('out.npy', h5py.File('FILE')['matrix'][:].T)`)),
		knows("a BIOM table", is.Any(is.All(hdf5, is.Any(is.Named(".biom"), is.Has("biom-format"))), is.All(object, is.Has("Biological Observation Matrix"))),
			with(`biom convert -i FILE -o out.tsv --to-tsv`)+" (and pass --transpose)"),
		knows("an HDF5 file", hdf5, python(`h5py, numpy; numpy.save('out.npy', h5py.File('FILE')['DATASET'])`)),
		knows("a MATLAB file (HDF5)", is.Magic("MATLAB 7.3 MAT"), python(`h5py, numpy; numpy.save('out.npy', h5py.File('FILE')['VARIABLE'][:].T)`)),
		knows("a MATLAB file", is.Magic("MATLAB 5.0 MAT"), python(`scipy.io, numpy; numpy.save('out.npy', scipy.io.loadmat('FILE')['VARIABLE'])`)),
		knows("a netCDF file", is.Magic("CDF\x01", "CDF\x02"), python(`scipy.io, numpy; numpy.save('out.npy', scipy.io.netcdf_file('FILE', mmap=False).variables['VARIABLE'][:])`)),
		knows("an R object (.rds)", is.Any(is.Magic("X\n\x00\x00"), is.All(is.Named(".rds"), is.Magic("A\n"))), rscript(`as.matrix(readRDS("FILE"))`)),
		knows("a workspace of R objects (.rda)", is.Magic("RDX2\nX\n", "RDX3\nX\n", "RDA2\nA\n", "RDA3\nA\n"), rscript(`as.matrix(get(load("FILE")[1]))`)),
		knows("a Python pickle", is.Magic("\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"), "if you trust it, "+pandas(`DataFrame(pandas.read_pickle('FILE'))`)),
		knows("a fastText model", is.Magic("\xba\x16\x4f\x2f"), "pass the .vec file that comes with it"),
		knows("an SQLite database", is.Magic("SQLite format 3\x00"), with(`sqlite3 -header -csv FILE 'select * from TABLENAME' > out.csv`)),
		knows("a DuckDB database", is.All(is.MagicAt(8, "DUCK"), is.Binary), python(`duckdb; duckdb.connect('FILE', read_only=True).table('TABLENAME').write_parquet('out.parquet')`)),
		knows("an SPSS file", is.Magic("$FL2@", "$FL3@"), rscript(`foreign::read.spss("FILE", to.data.frame = TRUE)`)),
		knows("a Stata file", is.Any(is.Magic("<stata_dta>"), is.All(is.Named(".dta"), is.Binary)), pandas(`read_stata('FILE')`)),
		knows("a SAS file", is.Any(is.MagicAt(12, "\xc2\xea\x81\x60"), is.Magic("HEADER RECORD*******LIB")), pandas(`read_sas('FILE', encoding='latin1')`)),
		knows("an old (.xls) or encrypted Excel workbook", is.Magic("\xd0\xcf\x11\xe0"),
			"save it as .xlsx without a password, or "+python(`pandas; pandas.read_excel('FILE', header=None).to_csv('out.csv', header=False, index=False)`)),
		knows("compressed with LZ4", is.Magic("\x04\x22\x4d\x18"), with(`lz4 -dc FILE > out`)),
		knows("a 7-Zip archive", is.Magic("7z\xbc\xaf\x27\x1c"), with(`7zr e -so FILE > out`)),
		knows("a PDF document", is.Magic("%PDF-"), "export the table as CSV"),
		knows("a Git LFS pointer", is.Magic("version https://git-lfs"), "fetch the data with git lfs pull"),

		reads(is.All(xml, is.Has("<graphml")), (*loader).readGraphML),
		knows("a GEXF graph", is.All(xml, is.Has("<gexf")), python(`networkx, json; json.dump(networkx.node_link_data(networkx.read_gexf('FILE')), open('out.json', 'w'))`)),
		knows("a web page", is.Opens("", "<!doctype html", "<html"), "download the raw file"),
		knows("an XML document", xml, "export a table or an edge list as CSV"),
		knows("GeoJSON", is.All(object, is.Has(`"FeatureCollection"`)),
			with(`jq -r '"lat,lon", (.features[].geometry.coordinates | "\(.[1]),\(.[0])")' FILE > out.csv`)+" (and pass --metric haversine)"),
		reads(is.Any(is.Text(jsondata.Detect), is.All(is.Named(".json", ".jsonl", ".ndjson"), is.Opens("", "{", "["))), (*loader).readJSON),
		reads(is.Opens("%", "@relation "), (*loader).readARFF),

		knows("a MEGA file", is.Opens("", "#mega "), "if it holds distances, "+
			awk(`/^\[ *[0-9]+\] *#/ {sub(/[^#]*#/, ""); name[++n] = $1; next} /^\[ *[0-9]+\]/ {sub(/[^]]*]/, ""); gsub(/\[[^]]*]/, ""); print name[++i], $0}`)),
		knows("an EMBOSS distance matrix", is.All(is.Opens("", "distance matrix "), is.Line("--------------- "), is.Any(is.Line("gap weight"), is.Has("\t\t"))),
			awk(`/\t\t[^\t]+ [0-9]+$/ {name = $(NF-1); NF -= 2; print name, $0}`)),
		knows("a NEXUS file", is.Opens("", "#nexus "), "if it holds distances, "+
			awk(`{l = tolower($0); gsub(/\[[^]]*]|;/, "")} on {print} on && l ~ /;/ {exit} l ~ /begin +distances/ {d = 1} d && l ~ /^[ \t]*matrix/ {on = 1}`)),
		knows("a TSPLIB file", is.All(is.Line("dimension ", "dimension:"), is.Line("edge_weight_type", "node_coord_section")), "if it holds coordinates, "+
			awk(`BEGIN {print "id x y"} /^ *[A-Z]/ {on = /NODE_COORD/; next} on`)),
		knows("a GML graph", is.GML, python(`igraph; igraph.Graph.Read_GML('FILE').write_graphml('out.graphml')`)),
		knows("a Pajek network", is.Opens("%", "*vertices ", "*network "), python(`igraph; igraph.Graph.Read_Pajek('FILE').write_graphml('out.graphml')`)),
		knows("a Graphviz graph (DOT)", is.All(is.Opens("//", "graph ", "digraph ", "strict "), is.Has("{"), is.Any(is.Has("--"), is.Has("->"), is.Named(".dot", ".gv"))),
			with(`gvpr 'E {printf("%s\t%s\n", tail.name, head.name)}' FILE > out.edges`)),
		knows("a SIF network", is.SIF, with(`awk -F '\t' '!/\t/ {gsub(/ +/, "\t")} {for (i = 3; i <= NF; i++) print $1 "\t" $i}' FILE > out.edges`)),
		knows("a LIBSVM file", is.LIBSVM, python(`scipy.sparse, sklearn.datasets; scipy.sparse.save_npz('out.npz', sklearn.datasets.load_svmlight_file('FILE')[0])`)),
		knows("a FASTA file of sequences", is.FASTA, "if they are aligned DNA, "+rscript(`as.matrix(ape::dist.dna(ape::read.FASTA("FILE")))`)),
		knows("a Newick tree", is.Newick, rscript(`cophenetic(ape::read.tree("FILE"))`)),
		knows("a VCF file of variants", is.Opens("", "##fileformat=vcf"), with(`plink --vcf FILE --distance square --out out`)),
	}
}

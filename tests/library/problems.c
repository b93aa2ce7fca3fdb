/* Every format of instance files, and the reductions against enumeration. */
#include <unistd.h>
#include <zlib.h>

#include "base/rng.h"
#include "model/instance.h"
#include "params/params.h"
#include "support/models.h"
#include "support/scratch.h"

static qgca_problem read_text(const char *text, const char *format) {
    qgca_problem problem;
    require(qgca_problem_read(write_file("g", text), format, &problem, &last_error) == QGCA_OK,
            "%s, of:\n%s", last_error.message, text);
    return problem;
}

static const char *label_of(const qgca_variables *variables, int32_t node) {
    const char *name = variables->names;
    for (int32_t k = 0; name && k < node; k++) name += strlen(name) + 1;
    return name ? name : text_of("%d", variables->first_number + node);
}

/* Such as "edges, 3: 1-2 1, 2-3 -2.5", and then any warnings. */
static const char *report_of(const char *text, const char *format) {
    qgca_problem problem = read_text(text, format);
    const char *report = text_of("%s, %d:", problem.format, qgca_instance_n(problem.instance));
    for (int64_t k = 0; k < qgca_instance_m(problem.instance); k++) {
        qgca_edge edge = qgca_instance_edges(problem.instance)[k];
        report =
            text_of("%s%s %s-%s %g", report, k ? "," : "", label_of(&problem.variables, edge.i),
                    label_of(&problem.variables, edge.j), edge.weight);
    }
    for (size_t k = 0; k < problem.warning_count; k++)
        report = text_of("%s; %.24s", report, problem.warnings[k].message);
    qgca_problem_free(&problem);
    return report;
}

#define FROM_0 ", 3: 0-1 2, 1-2 -2.5"
#define FROM_1 ", 3: 1-2 2, 2-3 -2.5"
#define NAMED ", 3: a-b 2, b-c -2.5"

static const char *const graphs[][3] = {
    {"My graph\n3 2 edges\n1 2 2\n2 3 -2.5", "rudy" FROM_1},
    {"i j w\n3 2\n1 2 2\n2 3 -2.5", "rudy" FROM_1},
    {"4 5\n1 2\n1 3\n1 4\n2 3\n2 4\n", "rudy, 4: 1-2 1, 1-3 1, 1-4 1, 2-3 1, 2-4 1"},
    {"3 2\n1 2\n2 3\n", "rudy, 3: 1-2 1, 2-3 1", "gset"},
    {"2 0\n", "rudy, 2:"},
    {"0 1\n", "edges, 2: 0-1 1"},
    {"1 2\n", "edges, 2: 1-2 1"},
    {"0 1\n1 2\n", "edges, 3: 0-1 1, 1-2 1"},
    {"# ids\n10 7\n7 200\n", "edges, 3: 7-10 1, 7-200 1"},
    {"1.0e+01 7.0e+00\n7.0e+00 2.0e+02\n", "edges, 3: 7-10 1, 7-200 1"},
    {"5 12345678901234567890 1\n-3 5 2\n", "edges, 3: -3-5 2, 5-12345678901234567890 1"},
    {"1 90000000 1\n", "edges, 2: 1-90000000 1"},
    {"1 4 1\n", "edges, 4: 1-4 1; g:1: 2 of the numbers up"},
    {"1 4 1\n", "named-edges, 2: 1-4 1", "named-edges"},
    {"b a 2\nb c -2.5\n", "edges" NAMED},
    {"A title\nfrom,to,cost\nb,a,2\nb,c,-2.5\n", "edges" NAMED "; g:2: the column 'cost' i"},
    {"A title, in words\nNew York\tb\t2\nb\tc\t1\n", "edges, 3: New York-b 2, b-c 1"},
    {"n10 n9\nn9 n2\n", "edges, 3: n2-n9 1, n9-n10 1"},
    {"left,right\na,b\nb,c\n", "edges, 3: a-b 1, b-c 1; g:1: this row is taken f"},
    {"u,v,w\na;x,b,1\nb,c,1\n", "edges, 3: a;x-b 1, b-c 1"},
    {"0 1 2\n1 2 -2,5\n", "edges" FROM_0},
    {"a b 2,0\nb c -2,5\n", "edges" NAMED},
    {"0, 1, 2\n1 ,2 ,-2.5\n", "edges" FROM_0 "; g:1: this row is read as"},
    {"Nodes = 3\nEdges = 2\n1 2 2\n2 3 -2.5\n", "edges" FROM_1 "; g:1: this row is taken f"},
    {"u v\n3 2\n1 2 2\n2 3 -2.5\n", "rudy" FROM_1},
    {" 3 2\n1 2 2\n2 3 -2.5\n", "rudy" FROM_1},
    {"source,target\n0,1,2\n1,2,-2.5\n", "edges" FROM_0 "; g:2: this row is read as"},
    {"\tsource\ttarget\tweight\n0\ta\tb\t2\n1\tb\tc\t-2.5\n", "edges" NAMED},
    {" source target\n0 3 1\n1 3 2\n", "edges, 3: 1-3 1, 2-3 1"},
    {"\ta\tb\tc\na\t0\t2\t0\nb\t2\t0\t-2.5\nc\t0\t-2.5\t0\n", "matrix" NAMED, "matrix"},
    {"0 1 {\"W\" : 2}\n1 2 {'x': 'w', 'Weight': -2.5}\n", "edges" FROM_0},
    {"0 1 {'length': 2}\n", "edges, 2: 0-1 1; g:1: no attribute is cal"},
    {"5 4\n1 2\n2 3\n", "edges, 5: 1-2 1, 2-3 1, 4-5 1; g:1: this row is read as"},
    {"a b 1\n1 2 1\n", "edges, 2: 1-2 1; g:1: this row is taken f"},
    {"0 1 {'weight': 2}\n1 2 {'color': '#f00', 'weight': np.float64(-2.5)}\n", "edges" FROM_0},
    {"a,b,{'weight': 2.0}\nb,c,{'weight': -2.5, 'x': 1}\n", "edges" NAMED},
    {"2 1 {}\n1 0 {}\n", "edges, 3: 0-1 1, 1-2 1"},
    {",source,target,weight\n0,0,1,2\n1,1,2,-2.5\n", "edges" FROM_0},
    {",0,1,2\n0,0.0,1.0,2.0\n1,1.0,2.0,-2.5\n", "edges" FROM_0},
    {"0,a,b,2\n1,b,c,-2.5\n", "edges" NAMED "; g:1: the first of four c"},
    {"sep=;\nWeight;Label;Target;Source\n2;x y;a;b\n-2,5;;b;c\n", "edges" NAMED},
    {",source,target\n0,a,b\n1,b,c\n", "edges, 3: a-b 1, b-c 1"},
    {"0,1,2\n0,2,1\n", "edges, 3: 0-1 2, 0-2 1; g:1: this row is read as"},
    {"1 2 2\n2 1 2\n2 3 -2.5\n", "edges" FROM_1 "; g:2: 1 edge(s) are liste"},
    {"1 2 0.5\n2 3 -2.5\n1 2 1.5\n", "edges" FROM_1 "; g:3: 1 edge(s) are repea"},
    {"0 1\n0 1\n", "edges, 2: 0-1 1; g:2: 1 edge(s) are repea"},
    {"1 2 2\n2 2 7\n2 3 -2.5\n", "edges" FROM_1 "; g:2: 1 diagonal entries,"},
    {"1 2 0\n", "edges, 2: 1-2 0"},
    {"0 2 0\n2 0 -2.5\n0 -2.5 0\n", "matrix" FROM_0, "matrix"},
    {"0 1 0 0\n0 0 0 2\n0 0 0 0\n0 0 0 0\n", "matrix, 4: 0-1 1, 1-3 2"},
    {"0,1,2,3\n0,1,0,0\n1,0,0,2\n0,0,0,0\n0,2,0,0\n", "matrix, 4: 0-1 1, 1-3 2"},
    {",u,v,w,x\nu,0,1,0,0\nv,1,0,0,2\nw,0,0,0,0\nx,0,2,0,0\n", "matrix, 4: u-v 1, v-x 2"},
    {"%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 2\n2 1 2\n3 2 -2.5\n",
     "matrix-market" FROM_1},
    {"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n2 1\n1 2\n",
     "matrix-market, 2: 1-2 1"},
    {"%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n-2.5\n0\n",
     "matrix-market" FROM_1},
    {"c it's \"odd; 1\nc\np edge 3 2\nn 1 5\ne 1 2 2\nc more\ne 2 3 -2.5\n", "dimacs" FROM_1},
    {"p col 2 1\ne 1 2\ne 2 1\n", "dimacs, 2: 1-2 1; g:3: 1 edge(s) are liste"},
    {"# vartype=SPIN\n0 0 0\n0 1 1\n1 0 1\n1 2 -2.5\n", "dimod-spin" FROM_0},
};

TEST(reads_every_kind_of_graph) {
    for (size_t k = 0; k < COUNT_OF(graphs); k++)
        assert_string_equal(report_of(graphs[k][0], graphs[k][2]), graphs[k][1]);
}

TEST(refuses_what_is_bad_or_ambiguous) {
    static const char *const cases[][3] = {
        {"3 2\n1 2\n2 3\n", "g:1: this could be an edge, or the header"},
        {"9 20\n1 2\n2 3\n", "of a truncated file"},
        {"3 3\n", "g:1: the file is truncated"},
        {"1 2 1\n2 1 3\n", "g:2: the weights are not symmetric"},
        {"1 2 1\n2 x 1\n3 4 1\n", "g:2: the node 'x' is no whole number"},
        {"x 2 1\n2 3 1\n", "g:1: the node 'x'"},
        {"a b 1\nb c\n", "g:2: expected 3 fields"},
        {"a b 1\nb c NaN\n", "g:2: the weight 'NaN'"},
        {"source,target,weight\n2,3,1\n1,2,\n", "g:3: expected 3 fields"},
        {"source,target,weight\n\"a\nb\",c,1\nc,d,1\n", "g:2: expected 3 fields"},
        {"source,target,a,b\n1,2,3,4\n", "g:1: 'a' or 'b' could be the weights"},
        {"0 1 {'weight': 2}\n1 2 {'weight': 3", "g:2: the attributes lack"},
        {"0 1 {'weight': nan}\n", "g:1: the weight 'nan'"},
        {"1 2 1e100\n1 2 1e100\n", "g:1: the weights of this pair add up"},
        {",0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0\n", "g:1: this could be a matrix or 3 edges"},
        {"1 2 1 7\n2 3 1 7\n", "g:2: a matrix of 4 columns"},
        {"0 1 0 0\n0 0 0 0\n1 0 0 0\n0 0 0 0\n", "g:3: the matrix is not symmetric"},
        {"Not Found", "g:1: expected a graph"},
        {"404: Not Found", "g:1: expected 'n m'"},
        {"PK\3\4", "g: it is a zip archive"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "g:2: the matrix is 2 x 3"},
        {"%%MatrixMarket matrix coordinate complex general\n", "g:1: the matrix is complex"},
        {"%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1\n", "g:3: the node '0'"},
        {"%%MatrixMarket matrix array real general\n2 2\n0\n1\n", "g:4: the file is truncated"},
        {"p edge 3 1\ne 1 2\ne 2 3\n", "g:3: more edges"},
        {"0 1 {'weight': 2}\n1 2", "g:2: the attributes lack"},
        {"p edge 3 2\ne 1 2\n", "g:2: the file is truncated"},
        {"p edge 100000001 2\n", "g:1: the node count"},
        {"p qubo 0 2 0 1\n0 2 1\n", "g:2: the node '2'"},
        {"1 2 1\n", "g:1: expected 'n m'", "biqmac-qubo"},
        {"1 2 1\n", "unknown format 'qubo'", "qubo"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        qgca_problem problem;
        assert_refused(
            qgca_problem_read(write_file("g", cases[k][0]), cases[k][2], &problem, &last_error),
            cases[k][1]);
        qgca_problem_free(&problem);
    }
}

TEST(gzip_and_windows_change_nothing) {
    for (size_t k = 0; k < COUNT_OF(graphs); k++) {
        gzFile file = gzopen("z", "wb");
        gzputs(file, "\xff\xfe");
        for (const char *next = graphs[k][0]; *next; next++) {
            if (*next == '\n') gzwrite(file, "\r", 2);
            gzwrite(file, (char[]){*next, 0}, 2);
        }
        assert_int_equal(gzclose(file), Z_OK);
        qgca_problem plain = read_text(graphs[k][0], graphs[k][2]);
        qgca_problem packed;
        assert_ok(qgca_problem_read("z", graphs[k][2], &packed, &last_error));
        assert_int_equal(packed.instance->fingerprint, plain.instance->fingerprint);
        qgca_problem_free(&plain);
        qgca_problem_free(&packed);
    }
    qgca_instance *instance = NULL;
    assert_int_equal(truncate("z", 40), 0);
    assert_refused(qgca_instance_read("z", &instance, &last_error),
                   "the compressed data is truncated");
}

static double any_weight(qgca_rng *rng) {
    int32_t kind = rng_below(rng, 4).index;
    double whole = rng_below(rng, 19).index - 9;
    return kind == 0 ? whole
                     : ldexp(whole + unit_interval(rng_next(rng)),
                             kind == 1 ? 0 : rng_below(rng, 600).index - 300);
}

TEST(random_instances_survive_writing_and_reading) {
    qgca_rng rng = rng_stream(7, 0);
    for (int trial = 0; trial < 300; trial++) {
        qgca_edge edges[45];
        int32_t n = 1 + rng_below(&rng, 10).index;
        int64_t m = 0;
        for (int32_t i = 0; i < n; i++)
            for (int32_t j = 0; j < i; j++)
                if (rng_below(&rng, 4).index < trial % 5)
                    edges[m++] = (qgca_edge){i, j, any_weight(&rng)};
        qgca_instance *written = NULL;
        qgca_instance *read = NULL;
        assert_ok(qgca_instance_create(n, edges, m, &written, &last_error));
        assert_ok(qgca_instance_write("g", written, &last_error));
        assert_ok(qgca_instance_read("g", &read, &last_error));
        assert_int_equal(qgca_instance_n(read), n);
        assert_int_equal(qgca_instance_m(read), m);
        assert_memory_equal(read->edges, written->edges, (size_t)m * sizeof *edges);
        qgca_instance_free(written);
        qgca_instance_free(read);
    }
}

enum { VARIABLES = 6 };

typedef struct {
    const char *format, *header; /* which is given the number of rows */
    int first;
    double pair_factor;
    int least; /* of a variable's two values */
    bool maximises;
} dialect;

static void assert_same_objectives(dialect kind, double q[VARIABLES][VARIABLES], const char *text) {
    qgca_problem problem = read_text(text, kind.format);
    int32_t n = qgca_instance_n(problem.instance);
    double best = kind.maximises ? -INFINITY : INFINITY;
    for (int state = 0; state < 1 << n; state++) {
        int8_t spins[VARIABLES + 1];
        for (int i = 0; i < n; i++) spins[i] = state >> i & 1 ? 1 : -1;
        double objective = 0;
        for (int i = 0; i < VARIABLES; i++) {
            int x = qgca_problem_value(&problem, spins, i);
            assert_true(x == 1 || x == kind.least);
            objective += q[i][i] * x;
            for (int j = 0; j < i; j++)
                objective +=
                    kind.pair_factor * q[i][j] * x * qgca_problem_value(&problem, spins, j);
        }
        double energy = plain_energy(problem.instance, spins);
        assert_exactly(qgca_objective(problem.instance, &problem.variables, energy), objective);
        best = kind.maximises ? fmax(best, objective) : fmin(best, objective);
    }
    double ground = enumerated_ground_energy(problem.instance);
    assert_exactly(qgca_objective(problem.instance, &problem.variables, ground), best);
    qgca_problem_free(&problem);
}

TEST(reductions_keep_every_objective) {
    static const dialect dialects[] = {
        {"auto", "p qubo 0 6 0", 0, 1, 0, false},    {"auto", "# vartype=BINARY", 0, 1, 0, false},
        {"auto", "# vartype=SPIN", 0, 1, -1, false}, {"biqmac-qubo", "6", 1, 2, 0, false},
        {"mqlib-qubo", "6", 1, 2, 0, true},
    };
    qgca_rng rng = rng_stream(8, 0);
    for (size_t trial = 0; trial < 40 * COUNT_OF(dialects); trial++) {
        dialect kind = dialects[trial % COUNT_OF(dialects)];
        double q[VARIABLES][VARIABLES] = {{0}};
        const char *rows = "";
        int count = 0;
        for (int i = 0; i < VARIABLES; i++) {
            for (int j = 0; j <= i; j++) {
                if (i != j && rng_spin(&rng) > 0) continue;
                if (i != j || trial % 7 > 0) q[i][j] = (rng_below(&rng, 81).index - 40) / 8.0;
                bool mirrors = rng_spin(&rng) > 0;
                rows = text_of("%s%d %d %g\n", rows, kind.first + (mirrors ? i : j),
                               kind.first + (mirrors ? j : i), q[i][j]);
                count++;
            }
        }
        assert_same_objectives(kind, q, text_of("%s %d\n%s", kind.header, count, rows));
    }
}

TEST(every_format_has_a_reader) {
    for (const char *const *name = qgca_param_table[PARAM_format].choices; *name; name++) {
        qgca_problem problem;
        assert_refused(qgca_problem_read(write_file("g", ""), *name, &problem, &last_error), "g:");
        qgca_problem_free(&problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_every_kind_of_graph),
        scratch_test(refuses_what_is_bad_or_ambiguous),
        scratch_test(gzip_and_windows_change_nothing),
        scratch_test(random_instances_survive_writing_and_reading),
        scratch_test(reductions_keep_every_objective),
        scratch_test(every_format_has_a_reader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

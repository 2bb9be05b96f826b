//! Lists of terms.

use crate::{Folder, Outcome};

const P: &str = "x^2*y + 3*x*y^2 - 7";

/// Prints the polynomial in x and y that a file of this `name` holds.
fn read(name: &str, options: &str, text: &str) -> Outcome {
    Folder::new()
        .with(name, text)
        .run(&format!("transform --ring Q {name} --to x --to y {options}"))
}

#[test]
fn a_row_has_the_exponents_and_then_the_coefficient() {
    for text in [
        "2,1,1\n1,2,3\n0,0,-7\n",
        "Table 3\ni j c\n0 0 -7\n\n2 1 1\n1 2 3 # last\n",
        "# coefficients of p\n2;1;0,5\n1;2;3\n0;0;-7\n2;1;0,5\n",
        "2.0e+00 1.0e+00 1.0e+00\n1.0e+00 2.0e+00 3.0e+00\n0.0e+00 0.0e+00 -7.0e+00\n",
        "[[2,1,1],[1,2,3],[0,0,-7]]",
        "[2,1] 1\n[1,2] 3\n[0,0] -7\n",
    ] {
        read("p", "--format terms", text).prints(&[P]);
    }
    let eval = |terms, point| {
        Folder::new().with("p", terms).pipe("eval --ring Z --format terms p -", point)
    };
    eval("3,2\n0,1", "10").prints(&["2001"]);
    eval("[3] 2\n[0] 1", "10").prints(&["2001"]);
    eval("1,0,2,5\n0,1,0,1", "2 3 10").prints(&["1003"]);
}

#[test]
fn exponents_in_brackets_need_no_option() {
    for text in [
        "[2,1] 1\r\n[1, 2]\t3\r\n[0,0] -7 # constant",
        "[((2, 1), 1), ((1, 2), 3), ((0, 0), -7)]",
        "[2;1] 1\n[1;2] 3\n[0;0] -7\n",
        "\"[2\",\"1] 1\"\n\"[1\",\"2] 3\"\n\"[0\",\"0] -7\"\n",
        "{(0, 0): -7, (1, 2): 3, (2, 1): 1}",
        "{{2, 1} -> 1, {1, 2} -> 3, {0, 0} -> -7}",
    ] {
        ["p.txt", "p.csv"].iter().for_each(|name| read(name, "", text).prints(&[P]));
    }
    read("p", "", "[1,1] 5").prints(&["5*x*y"]);
}

#[test]
fn half_of_a_symmetric_polynomial_needs_the_option() {
    let half = "[2,0] 1\n[1,1] -3\n[1,0] 5\n";
    read("p", "", half)
        .fails("(--format terms), or half of a symmetric one (--format symmetric-terms)");
    read("p", "--format terms", half).prints(&["x^2 - 3*x*y + 5*x"]);
    for text in [half, "0,2,1\n1,1,-3\n0,1,5\n"] {
        read("p", "--format symmetric-terms", text).prints(&["x^2 - 3*x*y + 5*x + y^2 + 5*y"]);
    }
    read("p", "--format symmetric-terms", "1,0,5\n0,1,5\n").fails("both i > j and i < j");
    read("p", "--format symmetric-terms", "1,5\n").fails("two exponents");
}

#[test]
fn the_modular_polynomial_of_level_two_vanishes_at_isogenous_curves() {
    let phi = "[3,0] 1\n[2,0] -162000\n[2,1] 1488\n[2,2] -1\n[1,0] 8748000000\n[1,1] 40773375\n\
        [0,0] -157464000000000\n";
    let points = "1728,287496\n287496,1728\n0,54000\n0,0\n";
    let outcome =
        Folder::new().with("p", phi).pipe("eval --ring Z --format symmetric-terms p -", points);
    outcome.prints(&["0", "0", "0", "-157464000000000"]);
}

#[test]
fn a_table_that_may_be_terms_gets_a_warning() {
    let (named, dense) = ("# i j c\n2,1,1\n0,0,-7\n", "-7*x*y^2 + y^2 + y + 2");
    read("p.csv", "", named).warns_once(&[dense], "give --format terms");
    read("p.csv", "--format table", named).prints(&[dense]);
    read("p.csv", "--format terms", named).prints(&["x^2*y - 7"]);
    read("p.csv", "", "# the fitted coefficients\n2,1,1\n0,0,-7\n").prints(&[dense]);
    read("p", "", "0,0,5\n0,1,0\n1,0,0\n1,1,0\n")
        .warns_once(&["x^3*y + x^3 + x^2 + x*y + 5*y^2"], "--format terms");
    read("p.csv", "", "i,j,c\n2,1,1\n").fails("--format terms");
    read("p", "--format terms", "0,1,2\n1,0,1\n").warns_once(&["x + 2*y"], "pandas");
    read("p", "--format terms", "2,1,\n").warns_once(&["x^2"], "the last column is empty");
}

#[test]
fn the_warning_does_not_depend_on_the_order_of_the_terms() {
    let lists: [&[&str]; 4] = [
        &["0,0,4", "1,0,0.5", "0,1,2", "2,0,1", "1,1,3", "0,2,8"],
        &["0,0,0,4", "1,0,0,5", "0,1,0,2", "1,0,1,7"],
        &["5,1,-3", "0,0,4", "2,7,1", "3,3,9"],
        &["7,2", "0,0.5", "3,1", "4,6"],
    ];
    for rows in lists {
        let mut rows = rows.to_vec();
        for turn in 0..2 * rows.len() {
            if turn == rows.len() {
                rows.reverse()
            } else {
                rows.rotate_left(1)
            }
            let table = read("p", "--format table", &rows.join("\n"));
            assert!(!table.stderr.contains("--format terms"), "{table:?}");
            read("p", "", &rows.join("\n")).warns(&[table.stdout.trim()], "--format terms");
        }
    }
    for table in ["1,0,2\n3,1,4\n1,0,5\n2,2,2", "1,0,2\n1,-1,4\n0,0,5\n2,2,2", "5,2\n3,4\n1,6\n7,8"]
    {
        assert_eq!(read("p", "", table).stderr, "");
    }
}

#[test]
fn faults() {
    for (text, message) in [
        ("", "no terms"),
        ("5\n", "not 1 cell"),
        ("1\n", "not 1 cell"),
        ("1,1,1\n1,-1,5\n", "line 2, column 2: cannot read `-1`: an exponent is an integer from 0"),
        ("1.5,1,5\n", "an exponent is"),
        ("l,1,5\n1,1,1\n", "line 1, column 1"),
        ("1,1,1\n1,5\n", "line 2, column 3: a cell is missing"),
        ("[1,1] 1\n[1,0]\n", "line 2"),
        ("[1,1] 1\n[1,0] 2 3\n", "line 2, column 3"),
        ("coefficient,i,j\n5,1,1\n", "not the layout"),
        ("# j i c\n1,0,1\n", "not the layout"),
        ("i,j\n1,1\n", "not the layout"),
        ("i,j,c\n1,1,\n", "line 2, column 3: the cell is missing"),
        (",i,j,c\n0,1,1,1\n", "no index"),
        ("100000,100000,1\n", "limit of 2^28"),
        ("99999999999999999999999,1,1\n", "limit of 2^28"),
    ] {
        read("p", "--format terms", text).fails(message);
    }
    read("p", "--format terms --max-coefficients 2^60", "9999999,9999999,1").fails("of memory");
}

//! Coefficient tables in text.

use crate::{Folder, Outcome};

/// Evaluates over Q at (10, 100).
fn eval(table: &str, options: &str) -> Outcome {
    Folder::new().with("p.CSV", table).pipe(&format!("eval --ring Q p.CSV - {options}"), "10, 100")
}

#[test]
fn rows_are_powers_of_x() {
    for table in [
        "1,2\n3,4\n",
        "\u{feff}1,0;2,0\r\n3,0;4,0",
        "1\t2\t\n\n3\t4\t\n",
        "Table 1 of 2,\n# fitted\n1,2\n3,4\n",
        "y^0,y^1\n1,2\n3,4\n",
        "[[1 2]\n [3 4]]",
    ] {
        eval(table, "").prints(&["4231"]);
    }
    eval("1,2\n", "").prints(&["201"]);
    eval("coefficient\n1\n2\n", "").prints(&["21"]);
}

#[test]
fn labels_are_never_taken_for_coefficients_in_silence() {
    eval(",0,1\n0,1,2\n1,3,4\n", "").fails("index=False");
    eval("i,j,c\n0,0,1\n1,1,4\n", "").fails("line 1, column 1: `i,j,c` looks like a header");
    eval("y^1,y^0\n2,1\n", "").fails("looks like a header");
    eval("0,1,2\n0,0,0\n", "").warns(&["20100"], "the first row counts 0, 1, 2");
    eval("0,0\n1,0\n2,0\n", "").warns(&["210"], "the first column counts 0, 1, 2");
}

#[test]
fn faults() {
    eval("1,2\n3\n", "").fails("p.CSV, line 2, column 2: a cell is missing");
    eval("1\n3,4\n", "").fails("line 2, column 2: the row has 2 cells, and line 1 has 1");
    eval("l,2\n3,4\n", "").fails("line 1, column 1");
    eval("", "").fails("no coefficients");
    eval("1,2\n3,4\n", "--vars u").fails("--vars names 1 variable");
    eval("1,2\n3,4\n", "--max-coefficients 3").fails("limit of 3 coefficients");
    eval("1,2\n3,4\n", "--max-coefficients 2^2").prints(&["4231"]);
}

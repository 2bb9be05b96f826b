//! Files as Fortran writes them.

use crate::{Folder, Outcome};

const BOTH_READINGS: &str = "numbers whose fixed widths touch";

fn eval(name: &str, p: &str, options: &str, points: &str) -> Outcome {
    Folder::new().with(name, p).pipe(&format!("eval --ring Q {name} - {options}"), points)
}

#[test]
fn d_stands_for_e_in_every_cell() {
    for name in ["p.csv", "p.dat"] {
        eval(name, " 0.25D+01 -0.10D+01\n 0.30D+01  0.00D+00\n", "", "10 100").prints(&["-135/2"]);
    }
    eval("p", "0.2D+01 0.1D+01 0.5D+00", "--format terms", "2 3").prints(&["6"]);
    for points in [" 0.25D+01 -0.1d+00", "x;y\n0,25D+01;-0,1D+00"] {
        eval("p", "x + y", "", points).prints(&["12/5"]);
    }
    eval("p", "x", "", "0.123457D+09").warns_once(&["123457000"], "`0.123457D+09` looks like");
}

#[test]
fn a_table_whose_fields_touch_is_refused() {
    for table in [
        "0.2E+01-0.5E+00 0.1E+01\n0.4E+01 0.3E+01-0.1E+01\n",
        "0.2E+01-0.5E+00\n-0.4E+01-0.3E+01\n",
        "0.2D+01-0.5D+00 -0.1D+01-0.3D+01\n",
        "0.2E+01 0.5E+00\n0.4E+01-0.3E+01\n",
    ] {
        for name in ["p.csv", "p.dat"] {
            eval(name, table, "", "1 1").fails(BOTH_READINGS);
        }
    }
    eval("p", "  1  0-0.5E+00\n", "--format terms", "1 1").fails(BOTH_READINGS);
}

#[test]
fn points_whose_fields_touch_are_refused() {
    let late = "0.1E+01 0.1E+01\n".repeat(2000) + "0.2E+01-0.5E+00\n";
    for points in ["0.2E+01-0.5E+00\n", "x y\n0.2E+01-0.5E+00\n", &late] {
        eval("p", "x + y", "", points).fails(BOTH_READINGS);
    }
    eval("p", "x", "--columns 2", "0.2E+01-0.5E+00 0.1E+01\n").fails(BOTH_READINGS);
    eval("p", "x", "", "band,x\n1.0e3-2.0e3,5\n").prints(&["5"]);
}

#[test]
fn one_line_of_fields_that_all_touch_is_a_sum_with_a_warning() {
    eval("p", "0.2E+01-0.5E+00\n", "", "1").warns_once(&["3/2"], "fixed widths touch");
    eval("p", "0.2E+01-0.5E+00\n", "--format expression", "1").prints(&["3/2"]);
}

//! Which format a polynomial's file has.

use crate::{Folder, Outcome, arrays::npy};

/// Prints the polynomial in x and y that a file of this `name` holds.
fn read(name: &str, options: &str, text: impl AsRef<[u8]>) -> Outcome {
    Folder::new().with(name, text).run(&format!("transform {name} --to x --to y {options}"))
}

#[test]
fn rows_of_numbers_are_a_table_whatever_the_name() {
    for text in
        ["1\n-2\n-3\n", "# fit\r\n1.0e0\r\n-2 # x\r\n-6/2", "[[1],[-2],[-3]]", "c\n1\n-2\n-3"]
    {
        read("p.txt", "--ring Q", text).prints(&["-3*x^2 - 2*x + 1"]);
    }
    for text in ["1,-2", "1 -2\n", "[[1, -2]]", "array([[1, -2]], dtype=int8)", "Mod(1, 0), -2"] {
        read("p.txt", "--ring Q", text).prints(&["-2*y + 1"]);
    }
    read("p", "--ring Z --extension t^2+1", "t + 1\n-t\n").prints(&["-t*x + (t + 1)"]);
    read("p", "--ring complex", "1+2j\n-3+0j\n").prints(&["-3*x + (1+2*I)"]);
    read("p", "--ring Q", "1,2\n3,4\n5,oops\n").fails("line 3, column 2: cannot read `oops`");

    let folder = Folder::new().with("in", "10\n").with("p", "1 - 2x - 3x^2");
    let table = folder.run("transform --ring Z p --to x --table").stdout;
    folder.pipe("eval --ring Z - in", table).prints(&["-319"]);
}

#[test]
fn a_generator_that_starts_as_a_coordinate_is_none() {
    let sage = "--ring 3 --extension z3^3+2*z3+1";
    read("p", sage, "z3 + 1\n-z3\n").prints(&["2*z3*x + (z3 + 1)"]);
    read("p", sage, "z3^3*x + y").prints(&["(z3 + 2)*x + y"]);
    let folder = Folder::new().with("p", "z3*x*z + y").with("q", "t^3");
    folder.pipe(&format!("eval {sage} p -"), "z3,1,z3\n1,0,1\n").prints(&["z3", "z3"]);
    folder.pipe(&format!("eval {sage} --vars t q -"), "z3\n").prints(&["z3 + 2"]);
    folder.run(&format!("eval {sage} --vars z3 q -")).ends(2, "z3 is the generator");
}

#[test]
fn an_expression_stays_one() {
    for text in ["-4", "1 - 2 - 3", "1-2-3;", "1 -\n5", "1\n - 5", "-\\\n4", "p = -4", "2 * -2"] {
        read("p", "--ring Q", text).prints(&["-4"]);
    }
    read("p", "--ring Z --extension t^2+1", "2 t").prints(&["2*t"]);
    read("p", "--ring Q", "1\n-2*x\n").prints(&["-2*x + 1"]);
    read("p", "--ring Q", "1\n-2\n-x\n")
        .warns_once(&["-x - 1"], "p, line 3: this line is no row of numbers");
    read("p", "--ring Q", "x\n─\n2\n").fails("denominators");
    read("p", "--ring Q", "   2\n- x  + y\n")
        .fails("line 1, column 4: these digits look like exponents");
}

#[test]
fn the_option_overrides_the_name_and_the_content() {
    read("p", "--ring Q --format expression", "1\n-2\n-3\n").prints(&["-4"]);
    read("p.csv", "--ring Q --format expression", "x + y").prints(&["x + y"]);
    read("p.csv", "--ring Q", "x + y").fails("--format expression");
    read("p", "--ring Q --format table", "c0,c1\n1,2\n").prints(&["2*y + 1"]);
    let array = npy("|u1", 'C', "1, 3", &[1, 2, 3]);
    read("p", "--ring Q --format table", &array).prints(&["3*y^2 + 2*y + 1"]);
    read("p", "--ring Q --format terms", &array).fails("always a table");
}

#[test]
fn the_option_leaves_g_and_f_to_their_own_formats() {
    let folder = Folder::new().with("p", "2,1").with("g", "1\n1\n").with("f", "u^3");
    folder.run("compose --ring Z --format terms p g f").prints(&["u^2 + 2*u + 1"]);
}

#[test]
fn matrix_market_is_refused_by_name() {
    let coordinate = "%%MatrixMarket matrix coordinate real general\n3 2 2\n1 1 5\n3 2 7\n";
    let array = "%%MatrixMarket matrix array real general\n% p\n2 1\n5\n7\n";
    for text in [coordinate, array] {
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let edited = format!("Fit\r\n {}", text[1..].to_lowercase());
        for bytes in [text.into(), utf16, edited.into_bytes()] {
            for (name, format) in [("p.mtx", ""), ("p.csv", ""), ("p", "--format terms")] {
                read(name, &format!("--ring Q {format}"), &bytes).fails("in MatrixMarket format");
            }
            Folder::new().pipe("vanish --ring Q -", &bytes).fails("in MatrixMarket format");
        }
    }
    read("p", "--ring Q", "# %%MatrixMarket was its source\n1,2\n").prints(&["2*y + 1"]);
}

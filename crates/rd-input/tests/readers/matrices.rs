use rd_input::matrix::{self, Matrix};

fn read(text: &str) -> Result<Matrix, String> {
    matrix::parse("d.csv".as_ref(), text.as_bytes(), &[0.5, 0.3, 0.2])
}

#[test]
fn numbers_that_name_the_symbols_never_become_costs_in_silence() {
    let body = "-1,0,1,4\n0,1,0,1\n1,4,1,0";
    for header in ["x,y=-1,y=0,y=1", ",-1,0,1", "x,-1,0,1", "a,b,c"] {
        let matrix = read(&format!("{header}\n{body}")).unwrap();
        assert_eq!(matrix.rows, [[0.0, 1.0, 4.0], [1.0, 0.0, 1.0], [4.0, 1.0, 0.0]], "{header}");
        assert_eq!(matrix.row_labels.unwrap(), ["-1", "0", "1"]);
    }
    for text in [format!("level,low,mid,high\n{body}"), "x,y=-1,y=1\n-1,0,4\n0,1,1\n1,4,0".into()] {
        assert!(read(&text).err().unwrap().contains("row labels or distortions"), "{text}");
    }
    assert!(read(body).unwrap().notes[0].contains("first column"));
}

#[test]
fn the_separator_is_that_of_the_whole_matrix() {
    for text in [
        "0 1.5\n1\t0\n2\t1",
        "0,1.5\n1,0\n2,1 # or 2; see 3",
        "% costs\n0;1,5\n1;0\n2;1",
        "| a | b |\n|---|---|\n| 0 | 1.5 |\n| 1 | 0 |\n| 2 | 1 |",
    ] {
        assert_eq!(read(text).unwrap().rows, [[0.0, 1.5], [1.0, 0.0], [2.0, 1.0]], "{text}");
    }
    assert!(read("0;1.000\n1;0\n2;1").unwrap().notes[0].contains("thousands"));
}

#[test]
fn a_column_of_remarks_is_left_out_with_a_note() {
    let matrix = read("a,b,note\n0,4,low\n4,0,high\n1,1,checked").unwrap();
    assert_eq!(matrix.rows, [[0.0, 4.0], [4.0, 0.0], [1.0, 1.0]]);
    assert!(matrix.notes[0].contains("column C, headed `note`"));
}

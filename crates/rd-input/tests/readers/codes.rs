use rd_input::bits::{self, Words};

fn read(text: &str) -> Result<Words, String> {
    bits::parse("c.txt".as_ref(), text.as_bytes(), 24)
}

#[test]
fn a_word_keeps_all_its_bits_and_gains_none() {
    for text in [
        "(1, 0, 0, 1, 1)\n(0, 1, 0, 1, 0)",
        "[(1, 0, 0, 1, 1),\n (0, 1, 0, 1, 0)]",
        "G = {{1, 0, 0, 1, 1}, {0, 1, 0, 1, 0}};",
        "message,codeword\n00,10011\n01,01010",
        "Codeword;weight\n10011;3\n01010;2",
        "i,word\n0,10011\n1,01010",
        "i,a,b,c,d,e\n0,1,0,0,1,1\n1,0,1,0,1,0",
        "1) 10011\n2) 01010",
    ] {
        let code = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((code.length, code.words), (5, vec![0b10011, 0b01010]), "{text}");
    }
}

#[test]
fn joined_columns_are_noted_and_stray_brackets_refused() {
    assert!(read("10,011\n01,010").unwrap().notes[0].contains("joined"));
    assert!(read("message,codeword\n00,\n01,").is_err());
    assert!(read("<1, 0, 1>\n<0, 1, 1>").err().unwrap().contains("cell A1 is `<1`"));
}

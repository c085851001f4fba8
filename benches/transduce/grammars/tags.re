/// `input` ends with a NUL, which spares the scanner all but one check for the end.
#[allow(clippy::all, unused_assignments, unused_mut)]
pub fn shorten_tags(input: &[u8], output: &mut Vec<u8>) {
    assert_eq!(input.last(), Some(&0));
    let (mut cursor, mut marker, limit) = (0, 0, input.len() - 1);
    'token: loop {
        let start = cursor;
        /*!re2c
        re2c:define:YYCTYPE    = u8;
        re2c:define:YYPEEK     = "*input.get_unchecked(cursor)";
        re2c:define:YYSKIP     = "cursor += 1;";
        re2c:define:YYBACKUP   = "marker = cursor;";
        re2c:define:YYRESTORE  = "cursor = marker;";
        re2c:define:YYLESSTHAN = "cursor >= limit";
        re2c:yyfill:enable = 0;
        re2c:eof = 0;

        RULES
        [^<]+ | "<" { output.extend_from_slice(&input[start..cursor]); continue 'token; }
        $ { return; }
        */
    }
}

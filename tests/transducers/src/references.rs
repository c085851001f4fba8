//! What each sample's grammar means, as plain Rust.

/// The output, or the offset of the rejection.
pub type Outcome = Result<Vec<u8>, usize>;

pub fn whole(sample: &str, input: &[u8]) -> Outcome {
    match sample {
        "SOUNDEX" => soundex(input),
        "TAGS" => Ok(tags(input)),
        "SPELL" => spell(input),
        "UNCOMMENT" => Ok(uncomment(input)),
        "THOUSANDS" => Ok(thousands(input)),
        "MASK" => mask(input),
        "SIGNED" => signed(input),
        "ESCAPE" => Ok(escape(input)),
        "CASCADE" => cascade(input),
        _ => panic!("{sample} has no reference"),
    }
}

pub fn lines(sample: &str, input: &[u8]) -> Outcome {
    let (mut output, mut start) = (Vec::new(), 0);
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
        let (text, end) = line.split_at(text.unwrap_or(line).len());
        output.extend(whole(sample, text).map_err(|offset| start + offset)?);
        output.extend(end);
        start += line.len();
    }
    Ok(output)
}

fn soundex(name: &[u8]) -> Outcome {
    if let Some(offset) = name.iter().position(|byte| !byte.is_ascii_alphabetic()) {
        return Err(offset);
    }
    let name = name.to_ascii_uppercase();
    let digit = |letter: u8| b"0123012-02245501262301-202"[usize::from(letter - b'A')];
    let mut code = vec![*name.first().ok_or(0usize)?];
    let mut previous = digit(name[0]);
    for current in name[1..]
        .iter()
        .copied()
        .map(digit)
        .filter(|&it| it != b'-')
    {
        if current != b'0' && current != previous {
            code.push(current);
        }
        previous = current;
    }
    code.resize(4, b'0');
    Ok(code)
}

fn tags(mut input: &[u8]) -> Vec<u8> {
    const RULES: [(&[u8], &[u8]); 6] = [
        (b"<comment", b"<C"),
        (b"</comment>", b"</C>"),
        (b"<com", b""),
        (b"\n    ", b"\n"),
        (b"&", b"&amp;"),
        (
            b"<glob/>",
            b"a text too long for one store, which goes into a constant of its own",
        ),
    ];
    let mut output = Vec::new();
    while !input.is_empty() {
        let rule = RULES.into_iter().find(|(from, _)| input.starts_with(from));
        let (from, to) = rule.unwrap_or((&input[..1], &input[..1]));
        output.extend_from_slice(to);
        input = &input[from.len()..];
    }
    output
}

fn spell(input: &[u8]) -> Outcome {
    // The first byte that cannot be UTF-8 is where a prefix stops being merely incomplete.
    let broken = std::str::from_utf8(input).err().map(|error| {
        let start = error.valid_up_to();
        let is_broken = |&end: &usize| {
            std::str::from_utf8(&input[start..=end]).is_err_and(|it| it.error_len().is_some())
        };
        (start..input.len()).find(is_broken).unwrap_or(input.len())
    });
    let excluded = input.iter().position(|&byte| byte == b'!');
    if let Some(offset) = broken.into_iter().chain(excluded).min() {
        return Err(offset);
    }
    let text = String::from_utf8_lossy(input)
        .replace('e', "ээ")
        .replace('ь', "");
    Ok(text
        .replace('а', "a")
        .replace('б', "b")
        .replace('щ', "shch")
        .into())
}

fn uncomment(input: &[u8]) -> Vec<u8> {
    let lines = input.split(|&byte| byte == b'\n');
    let kept = lines.map(|line| line.split(|&byte| byte == b'#').next().unwrap());
    Vec::from_iter(kept).join(&b'\n')
}

fn thousands(input: &[u8]) -> Vec<u8> {
    let (mut output, mut rest) = (Vec::new(), input);
    for run in input.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        rest = &rest[run.len()..];
        // The context is a character or the end, and a stray byte is neither.
        let next = rest[..rest.len().min(4)].utf8_chunks().next();
        if next.is_some_and(|chunk| chunk.valid().is_empty()) {
            output.extend(run);
        } else {
            output.extend(Vec::from_iter(run.rchunks(3).rev()).join(&b','));
        }
    }
    output
}

fn mask(input: &[u8]) -> Outcome {
    let masked = |(offset, &byte): (usize, &u8)| match byte {
        b'a'..=b'z' | b' ' => Ok(b'*'),
        b'0'..=b'9' | b'\r' | b'\n' => Ok(byte),
        _ => Err(offset),
    };
    input.iter().enumerate().map(masked).collect()
}

fn signed(input: &[u8]) -> Outcome {
    let (mut output, mut digits) = (Vec::new(), Vec::new());
    for (offset, &byte) in input.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits.push(byte),
            b'p' | b'm' if !digits.is_empty() => {
                output.push(if byte == b'p' { b'+' } else { b'-' });
                output.append(&mut digits);
            }
            b'\n' if matches!(input[..offset], [.., b'p' | b'm']) => output.push(byte),
            _ => return Err(offset),
        }
    }
    digits.is_empty().then_some(output).ok_or(input.len())
}

fn escape(mut input: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    while let [byte, rest @ ..] = input {
        input = rest;
        match byte {
            b'<' => output.extend(b"&lt;"),
            b'\t' => {}
            0xC3 if rest.first() == Some(&0xA9) => {
                output.extend(b"an e with an accent");
                input = &rest[1..];
            }
            _ => output.push(byte.to_ascii_uppercase()),
        }
    }
    output
}

fn cascade(input: &[u8]) -> Outcome {
    let is_allowed = |at: usize| b"acd \n".contains(&input[at]) || input[..=at].ends_with(b"ab");
    if let Some(offset) = (0..input.len()).find(|&at| !is_allowed(at)) {
        return Err(offset);
    }
    let text = String::from_utf8_lossy(input).replace("ab", "c");
    Ok(text.trim_end_matches(' ').replace('d', "dd").into())
}

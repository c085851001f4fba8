let run(class) = class delete((class | one_of("HW"))*);
let upper   = (translate('a'..='z', 'A'..='Z') | 'A'..='Z')*;
let squeeze = replace { run(one_of("BFPV")), run(one_of("CGJKQSXZ")), run(one_of("DT")),
                        run("L"), run(one_of("MN")), run("R") };
let digit   = one_of("BFPV") => "1" | one_of("CGJKQSXZ") => "2" | one_of("DT") => "3"
            | "L" => "4" | one_of("MN") => "5" | "R" => "6" | delete(one_of("AEIOUYHW"));

upper >> squeeze >> any digit* insert("000") >> any{4} delete(any*)

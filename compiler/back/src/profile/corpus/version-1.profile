fst-profile version 1
words 3 the
words 1 cat's hat café end of it
passage 1 "the cat's hat, the \\ "café"\n\tthe \xff\x00 end\x0dof it "
end d4582669e0fd0b30

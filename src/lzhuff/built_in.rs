//! The built-in codes, which are part of the format.
//!
//! They suit messages of a few hundred bytes, mostly of text: source code, markup, JSON, logs and prose.

use super::fields::Array;

/// For each kind of array, the code length of each byte as a hexadecimal digit.
pub(super) const LENGTHS: [[u8; 256]; Array::COUNT] = [
    // Literals
    *b"6abbabbbba6bbbbabbbbbbbbbbbbbbbb4a699aa9889a7666777889899979887b\
       a898989a98bb99999b9889aabbb9a9a885755466648756556a5546778799a9bb\
       aba9aabbbabababbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbabbbbbbbababbbbb\
       bbbabbbbbbbbbbab9abbbbbabbbbbbbbbbbabaabaababbbbbbbbbbbbbbbbbbb8",
    // Tokens
    *b"b9bbbabb46766773567677746668888566888885678888856889999678889996\
       77999aa7799aa9a789abaab889aabbb889aaaab89abbbbb99abbbab99ababbb9\
       9abbbbb99bbbbbb99abbbbbaababbbbaaabbbbbaabbbbbbaaabbbbbaabbbbbba\
       bbbbbbbaabbbbbbbbbbbbbbabbbbbbbbabbbbbbbabbbbbb89abbbba868899aa7",
    // Long literal counts
    *b"0000000344445555555666666666777777777878888888889888889999999999\
       9aaa9aaaaaa9aa9baababbabbbbabbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb\
       bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb\
       bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb",
    // Long match lengths
    *b"0000000000000000000000000000000000444444454655656666687777777887\
       887788886988aab99a9a9aa9ba9abaa9abbb9a9aaabbbb9b8babaababab9bbaa\
       bbbabbabbbbbbabbabbbbbabbbbbbbabbbbbbbbbbbbbbbbbbabbbbbbbbbbbbbb\
       8bb9bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbba",
    // Distances
    *b"46778888988999997ab999887676766655655655555566665555666666667777\
       77779999babbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb0000000000000000\
       0000000000000000000000000000000000000000000000000000000000000000\
       0000000000000000000000000000000000000000000000000000000000000000",
];

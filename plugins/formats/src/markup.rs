//! Users' text in HTML, SVG and XML.

pub(crate) fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            // These would turn the direction of the text that follows.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {}
            // XML cannot hold these.
            '\u{fffe}' | '\u{ffff}' => {}
            _ => html.push(if c.is_control() { ' ' } else { c }),
        }
    }
    html
}

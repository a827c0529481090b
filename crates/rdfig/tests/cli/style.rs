use crate::support::*;

const FIGURE: &str = "[figure.rate_distortion_curves]\n";

fn styled(keys: &str) -> Desk {
    Desk::with_config(format!("[output]\nformats = ['svg']\n[style]\n{keys}\n{FIGURE}"))
}

fn svg(keys: &str) -> String {
    let desk = styled(keys);
    desk.succeed("figures");
    desk.read("figures/rate_distortion_curves.svg")
}

#[test]
fn a_config_without_formats_writes_four() {
    let desk = Desk::with_config(FIGURE);
    desk.succeed("figures");
    let files = desk.files("figures");
    let extensions = files.keys().filter_map(|file| file.strip_prefix("rate_distortion_curves."));
    assert_eq!(extensions.collect::<Vec<_>>(), ["csv", "pdf", "png", "svg"]);
}

#[test]
fn each_key_reaches_the_picture() {
    let plain = svg("");
    for (keys, sign) in [
        ("font = 'Times'", "#Serif-Math-"),
        ("font = 'sans'", "#Sans-Roman-"),
        ("preset = 'ieee'", "#Serif-Roman-"),
        ("preset = 'beamer'", "#Sans-Math-"),
        ("type_size = 8.5", "matrix(8.5 0 0 8.5 "),
        ("theme = 'dark'", r##"fill="#1c1e22""##),
        ("background = 'Midnight Blue'", r##"fill="#191970""##),
        ("background = 'navy'", r##"stroke="#ececec""##),
        ("palette = ['#1B9E77', 'tomato']", r##"stroke="#ff6347""##),
        ("palette = '#1b9e77, #d95f02'", r##"stroke="#d95f02""##),
    ] {
        assert!(svg(keys).contains(sign) && !plain.contains(sign), "{keys}");
    }
    for (keys, sign) in [("grid_lines = false", "#e0e0e0"), ("background = 'transparent'", "<rect")]
    {
        assert!(plain.contains(sign) && !svg(keys).contains(sign), "{keys}");
    }
}

#[test]
fn a_mistake_in_a_style_is_named() {
    for (keys, causes) in [
        ("font = 'arial'", &["style.font", "\"times\""][..]),
        ("type_size = 0", &["from 5 to 72"]),
        ("background = 'ffffff'", &["write \"#ffffff\""]),
        ("background = 'none'", &["write \"transparent\""]),
        ("background = 3", &["style.background"]),
        ("palette = ['teal', 'tomatoe']", &["tomato`"]),
        ("palette = ['transparent']", &["a colour such as"]),
        ("palette = []", &["1 to 24"]),
    ] {
        styled(keys).refuse("figures", causes);
    }
    let run = styled("theme = 'dark'\nbackground = 'white'").succeed("figures");
    assert!(run.stderr.contains("hard to read"), "{}", run.stderr);
}

#[test]
fn check_covers_the_new_formats_and_keys() {
    for format in ["eps", "tex"] {
        let desk = Desk::with_config(format!("[output]\nformats = ['{format}']\n{FIGURE}"));
        desk.succeed("figures");
        desk.succeed("figures --check");
        for setting in [
            "font=times",
            "type_size=10.01",
            "theme=dark",
            "background=#fffffe",
            "palette=#0072b3",
            "grid_lines=false",
        ] {
            let run = desk.run(&format!("figures --check --set 'style.{setting}'"));
            assert_eq!(run.code, 1, "{format}, {setting}: {}", run.stderr);
        }
        let file = format!("figures/rate_distortion_curves.{format}");
        desk.write(&file, desk.read(&file).replace('\n', "\r\n"));
        desk.succeed("figures --check");
        desk.write(&file, desk.read(&file).replacen("1.25", "1.3", 1));
        assert_eq!(desk.run("figures --check").code, 1, "{format}");
    }
}

#[test]
fn no_figure_takes_the_place_of_values_tex() {
    let desk = Desk::with_config("[figure.Values]\nkind = 'binary_entropy'\n");
    desk.refuse("figures --format tex", &["`Values`", "values.tex"]);
    desk.succeed("figures --format csv");
}

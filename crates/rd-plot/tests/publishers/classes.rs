use rd_plot::{Format, Preset, Style};

use crate::support::*;

/// Every kind, unscaled, as a PDF; and a narrow and a wide one as pgfplots.
fn every_kind_fits(preset: Preset, class: &str, opening: &str) {
    let (folder, mut body) = (Folder::new(), opening.to_owned());
    let figures: Vec<_> = every_kind(Style::new(preset)).collect();
    let column = figures.iter().map(|figure| figure.1.size().0).fold(f64::INFINITY, f64::min);
    for (name, drawing) in &figures {
        let mut insertions = vec![format!("\\includegraphics{{{name}.pdf}}")];
        folder.write(&format!("{name}.pdf"), drawing.encode(Format::Pdf, 300).unwrap());
        if ["bound_gap", "codebook_example"].contains(name) {
            folder.write(&format!("{name}.tex"), drawing.encode(Format::Tex, 300).unwrap());
            insertions.push(format!("\\input{{{name}.tex}}"));
        }
        let (float, room) = match drawing.size().0 > column {
            true => ("figure*", "\\textwidth"),
            false => ("figure", "\\columnwidth"),
        };
        for insertion in insertions {
            // It must also fill its column.
            let figure = format!(
                "\\sbox0{{{insertion}}}\\ifdim\\wd0<\\dimexpr{room}-0.05pt \\errmessage{{{name} is narrow}}\\fi\\usebox0"
            );
            body += &match preset {
                Preset::Beamer => {
                    format!("\\begin{{frame}}{{Rate and lag}}{figure}\\end{{frame}}\n")
                }
                _ => format!(
                    "\\begin{{{float}}}\\centering{figure}\\caption{{A}}\\end{{{float}}}x\\clearpage\n"
                ),
            };
        }
    }
    let preamble =
        format!("\\pdfminorversion=4 \\documentclass{class}\\usepackage{{graphicx,pgfplots}}");
    folder.typeset("pdflatex", &preamble, &body);
}

#[test]
#[ignore = "needs TeX"]
fn ieee_fits_ieeetran() {
    every_kind_fits(Preset::Ieee, "[journal]{IEEEtran}", "");
}

#[test]
#[ignore = "needs TeX"]
fn acm_fits_acmart() {
    every_kind_fits(Preset::Acm, "[sigconf,nonacm,balance=false]{acmart}", "\\title{A}\\maketitle");
}

#[test]
#[ignore = "needs TeX"]
fn lncs_fits_llncs() {
    every_kind_fits(Preset::Lncs, "{llncs}", "");
}

#[test]
#[ignore = "needs TeX"]
fn plain_fits_article() {
    every_kind_fits(Preset::Plain, "{article}", "");
}

#[test]
#[ignore = "needs TeX"]
fn beamer_fits_a_frame_of_either_shape() {
    every_kind_fits(Preset::Beamer, "{beamer}", "");
    // The wider frame is the lower, and has room at the sides.
    for theme in ["metropolis", "CambridgeUS", "Berkeley"] {
        let class = format!("[aspectratio=169]{{beamer}}\\usetheme{{{theme}}}");
        every_kind_fits(Preset::Beamer, &class, "\\columnwidth=307.29pt");
    }
}

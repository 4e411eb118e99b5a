format: jb-book
root: book/welcome
parts:
  - caption: Start
    chapters:
      - file: book/setup
      - file: book/your-data
      - file: book/choosing
      - file: lessons/00-primer
  - caption: Identify
    chapters:
      - file: lessons/01-what-is-a-trend
      - file: lessons/02-testing-for-a-trend
      - file: lessons/03-when-noise-looks-like-trend
      - file: lessons/04-a-test-that-keeps-its-promise
  - caption: Fit
    chapters:
      - file: lessons/05-lines-and-curves
      - file: lessons/06-moving-averages
      - file: lessons/07-local-regression
      - file: lessons/08-smoothing-splines
      - file: lessons/09-seasons
      - file: lessons/10-exponential-smoothing
  - caption: Remove
    chapters:
      - file: lessons/11-differencing
      - file: lessons/12-ratios-and-tree-rings
      - file: lessons/13-detrending-and-the-spectrum
  - caption: Quantify
    chapters:
      - file: lessons/14-how-much-trend
      - file: lessons/15-running-trends
      - file: lessons/16-the-error-that-detrending-leaves
  - caption: Practise
    chapters:
      - file: lessons/17-many-series-at-once
      - file: lessons/18-your-own-data
  - caption: Go further
    chapters:
      - file: lessons/19-how-sure-is-the-curve
      - file: lessons/20-bends-and-steps
      - file: lessons/21-other-drivers
      - file: lessons/22-skew-counts-and-detection-limits
      - file: lessons/23-final-challenge
  - caption: Teach
    chapters:
      - file: book/teaching
      - file: book/teaching-notes
      - file: book/assignments
      - file: book/materials
  - caption: Reference
    chapters:
      - file: book/reference/glossary
      - file: book/reference/notation
      - file: book/reference/api
      - file: book/reference/input
      - file: book/reference/files
      - file: book/reference/report
      - file: book/reference/in-the-page
      - file: book/reference/translations
      - file: book/reference/data
      - file: book/reference/methods
      - file: book/reference/accuracy
      - file: book/reference/speed
      - file: book/reference/bibliography
      - file: book/reference/citing

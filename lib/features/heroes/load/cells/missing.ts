const PLACEHOLDER =
  /^(?:[-–—]|-99(?:[.,]0+)?|(?:- ?(?:lbs? ?)?\/\/ ?)?0 ?(?:cm|kg)|no alter egos found\.?|no team connections added yet\.?|#?n\/a|na|nan|null)$/i;

export const isMissing = (text: string): boolean => text === "" || PLACEHOLDER.test(text);

// What a field's name suggests about its values. A name never decides alone; it settles what the cells leave open.

/** Matches a field that has one of the words. */
const hasWord = (words: string): RegExp =>
  new RegExp(`(?:^|-)(?:${words.trim().split(/\s+/).join("|")})s?(?:-|\\d|$)`, "u");

export const AMOUNT_NAME = hasWord(`amount price cost fare fee total sum balance value sale revenue income profit salary
  pay wage budget debit credit tax count quantity qty unit stock score point vote rate ratio percent average mean age
  weight height length width size distance duration population people visitor view rain temp temperature lat latitude
  lon lng longitude betrag preis menge prix montant importe precio`);

/** Numbers that name something, and are never added up. */
export const LABEL_NAME = hasWord(`id key no nr num number code ref index idx zip postcode phone account invoice order
  ticket serial sku house room seat class apartment flat`);

export const VERSION_NAME = hasWord("version ver release section chapter clause paragraph article verse outline wbs");

export const DATE_NAME =
  /date|datum|fecha|(?:^|-)(?:day|dt|dob|born|time|timestamp|ymd|yyyymmdd|created|updated|start|end|tag|jour|data)(?:-|$)|-(?:at|on)$/;
export const MONTH_NAME = /month|monat|period|yyyymm|(?:^|-)(?:ym|mois|mes)(?:-|$)/;
export const SEASON_NAME = /season|saison|year|(?:^|-)fy(?:-|$)/;
export const TIME_OF_DAY_NAME = /^(?:time|hour|uhrzeit|heure|hora)$|(?:^|-)(?:start|end|open|clos|depart|arriv|begin)/;

/** A part of a person's name, which identifies nobody. */
export const NAME_PART =
  /(?:first|last|given|family|middle|sur|fore|nick|^[fl])-?name|^(?:first|last|vorname|nachname|pr[ée]nom|apellidos?)$/;
export const FREE_TEXT_NAME = hasWord("note comment description message text remark memo detail");

import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readTable, textRows } from "../../../lib/files/index.ts";
import { csvFile } from "../../helpers/csv.ts";

test.each([
  ["windows-1250", "Tomáš Němec|Plzeň|České Budějovice"],
  ["windows-1250", "Přemysl|Kroměříž"],
  ["windows-1250", "Ľubomír|Trenčín|Piešťany"],
  ["windows-1250", "Michał|Kraków|Wrocław"],
  ["windows-1250", "Petőfi Sándor|Győr|Szűcs"],
  ["windows-1250", "Đurđa Petrović|Čakovec"],
  ["windows-1250", "Ştefan Bălan|Timişoara|Constanţa"],
  ["iso-8859-2", "Šťastný|Žďár|Růžička|Kateřina"],
  ["iso-8859-2", "Śląsk|Częstochowa|Dąbrowa"],
  ["windows-1254", "Ayşe Yılmaz|İstanbul|Çağla"],
  ["windows-1254", "Diyarbakır|Eskişehir|Muğla"],
  ["windows-1257", "Jānis Bērziņš|Rīga|Liepāja"],
  ["windows-1257", "Kęstutis|Klaipėda|Šiauliai|Panevėžys"],
  ["cp852", "Dvořák|Růžička|Kučerová"],
  ["cp850", "Müller|Köln|Straße|José"],
  ["macintosh", "Müller|Genève|Besançon"],
  ["windows-1253", "Γιώργος Παπαδόπουλος|Αθήνα και Θεσσαλονίκη|το όνομα της πόλης"],
  ["windows-1252", "Søren Kjær|Bjørn|Århus|Tromsø"],
  ["windows-1252", "Hélène|Crème brûlée|à côté|Noël|très|Liège"],
  ["windows-1252", "Muñoz|García|¿Qué?|Logroño"],
  ["windows-1252", "São João|Conceição|Camões"],
  ["windows-1252", "Þórður Guðmundsson|Reykjavík|Ýr|Hafnarfjörður"],
  ["windows-1252", "Niccolò|Forlì|più|caffè"],
  ["windows-1252", "Hélène|García|Søren|Müller|Åsa|Nguyên"],
  ["windows-1252", "£5|12 m³|½ cup|20°C|µg|© Acme®|1º"],
  ["windows-1252", "Škoda|Citroën"],
])("%s is told by %s", async (encoding, words) => {
  const table = await readTable(csvFile(iconv.encode(`name\n${words.replaceAll("|", "\n")}\n`, encoding)));
  expect(
    textRows(table)
      .map(({ cells }) => cells[0])
      .join("|"),
  ).toBe(words);
});

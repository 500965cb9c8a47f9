// Reports what the browser made of the page in each frame.
addEventListener("load", () => {
  const reports = [...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument;
    const all = selector => [...page.querySelectorAll(selector)];
    const box = shape => shape.getBoundingClientRect();
    return {
      title: page.title,
      text: page.body.innerText,
      tags: [...new Set(all("*").map(element => element.localName))],
      attributes: [...new Set(all("*").flatMap(element => element.getAttributeNames()))],
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      plans: all(".plans > *").map(box),
      maps: all("svg").map(map => ({
        view: box(map),
        cells: box(map.querySelector(":scope > .cells")),
        windows: [...map.querySelectorAll(".window")].map(box),
      })),
    };
  });
  document.body.textContent = "REPORT " + encodeURIComponent(JSON.stringify(reports)) + " END";
});

// Ends each page of the preview. It reloads after a build, and shows what went wrong.
function (served) {
  const banner = document.documentElement.appendChild(document.createElement("pre"));
  banner.id = "stuessi-status";
  banner.setAttribute("role", "alert");

  function show({ busy, errors, review = "" }) {
    banner.textContent = busy ? "Building…" : [...errors, review].join("\n\n").trim();
    const fails = errors.length > 0 || review.startsWith("error");
    const colour = busy ? "#0072b2" : fails ? "#a02c00" : "#6b5200";
    banner.style.cssText = `position: fixed; inset: auto 0 0; z-index: 9999; max-height: ${fails ? 50 : 25}vh; margin: 0;
      padding: 0.8em 1.2em; overflow: auto; white-space: pre-wrap; font: 13px monospace; color: #fff;
      background: ${colour}; display: ${banner.textContent ? "block" : "none"}`;
  }

  banner.title = "Double-click to close";
  banner.ondblclick = () => { banner.style.display = "none"; };
  show(served);
  const socket = new WebSocket(`ws://${location.host}/_stuessi/news`);
  socket.onmessage = ({ data }) => {
    const news = JSON.parse(data);
    if (news.build !== served.build) location.reload();
    else show(news);
  };
  socket.onclose = () => show({ errors: ["The preview has ended."] });
}

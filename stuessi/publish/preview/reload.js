// Ends each page of the preview. It reloads after a build, and shows what went wrong.
function (served) {
  const banner = document.documentElement.appendChild(document.createElement("pre"));
  banner.id = "stuessi-status";
  banner.setAttribute("role", "alert");

  function show({ busy, errors }) {
    banner.textContent = busy ? "Building…" : errors.join("\n\n");
    banner.style.cssText = `position: fixed; inset: auto 0 0; z-index: 9999; max-height: 50vh; margin: 0;
      padding: 0.8em 1.2em; overflow: auto; white-space: pre-wrap; font: 13px monospace; color: #fff;
      background: ${busy ? "#0072b2" : "#a02c00"}; display: ${banner.textContent ? "block" : "none"}`;
  }

  show(served);
  const socket = new WebSocket(`ws://${location.host}/_stuessi/news`);
  socket.onmessage = ({ data }) => {
    const news = JSON.parse(data);
    if (news.build !== served.build) location.reload();
    else show(news);
  };
  socket.onclose = () => show({ errors: ["The preview has ended."] });
}
